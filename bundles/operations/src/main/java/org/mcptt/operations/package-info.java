/** Records, traces, metrics, and what the shell and the console show and do. */
@NullMarked
package org.mcptt.operations;

import org.jspecify.annotations.NullMarked;
