/** The four standard call types, and the choice of the type that rules a call. */
@NullMarked
package org.mcptt.controlling.calltype;

import org.jspecify.annotations.NullMarked;
