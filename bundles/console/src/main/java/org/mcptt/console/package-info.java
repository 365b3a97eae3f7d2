/** The web console and its JSON API. */
@NullMarked
package org.mcptt.console;

import org.jspecify.annotations.NullMarked;
