/** A user's affiliations to groups. */
@NullMarked
package org.mcptt.participating.affiliation;

import org.jspecify.annotations.NullMarked;
