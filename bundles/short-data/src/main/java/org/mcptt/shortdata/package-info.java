/** The MCData short data service over the signalling plane (TS 24.282 clauses 9.2.2 and 12.2). */
@NullMarked
package org.mcptt.shortdata;

import org.jspecify.annotations.NullMarked;
