/** A user's calls, on demand and on pre-established sessions. */
@NullMarked
package org.mcptt.participating.call;

import org.jspecify.annotations.NullMarked;
