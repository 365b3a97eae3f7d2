/** Emergency alerts and notices, from and to a user's radios. */
@NullMarked
package org.mcptt.participating.alert;

import org.jspecify.annotations.NullMarked;
