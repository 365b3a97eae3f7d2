/** The tables that the shell and the console show. */
@NullMarked
package org.mcptt.operations.view;

import org.jspecify.annotations.NullMarked;
