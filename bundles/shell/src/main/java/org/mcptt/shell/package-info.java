/** The mcptt:* commands. */
@NullMarked
package org.mcptt.shell;

import org.jspecify.annotations.NullMarked;
