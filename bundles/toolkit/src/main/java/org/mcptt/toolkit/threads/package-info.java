/** Threads of the server's own. */
@NullMarked
package org.mcptt.toolkit.threads;

import org.jspecify.annotations.NullMarked;
