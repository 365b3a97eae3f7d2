/** A served user, and the ways to the user's radios and to controlling functions. */
@NullMarked
package org.mcptt.participating.user;

import org.jspecify.annotations.NullMarked;
