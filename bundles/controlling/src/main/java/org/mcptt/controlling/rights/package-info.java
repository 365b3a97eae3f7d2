/** What a user may do in an emergency. */
@NullMarked
package org.mcptt.controlling.rights;

import org.jspecify.annotations.NullMarked;
