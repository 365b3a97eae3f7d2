/** The floor of a call, and of the members behind a trunk. */
@NullMarked
package org.mcptt.controlling.floor;

import org.jspecify.annotations.NullMarked;
