/** The side-by-side benchmark. Its load shares no code with the server. */
@NullMarked
package org.mcptt.bench;

import org.jspecify.annotations.NullMarked;
