/** The server's own settings files: their syntax, their keys and their checks. */
@NullMarked
package org.mcptt.toolkit.settings;

import org.jspecify.annotations.NullMarked;
