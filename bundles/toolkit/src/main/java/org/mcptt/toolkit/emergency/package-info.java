/** Brings the legs of a call into line with its emergency state, for every function that has legs. */
@NullMarked
package org.mcptt.toolkit.emergency;

import org.jspecify.annotations.NullMarked;
