/** Calls between two users. */
@NullMarked
package org.mcptt.controlling.privatecall;

import org.jspecify.annotations.NullMarked;
