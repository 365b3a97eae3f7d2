/** The bodies of MCData short data (TS 24.282 clause 15), for its server and its client. */
@NullMarked
package org.mcptt.toolkit.mcdata;

import org.jspecify.annotations.NullMarked;
