/** A group's call and emergency state, and the reconciliation that tells the members of them. */
@NullMarked
package org.mcptt.controlling.group;

import org.jspecify.annotations.NullMarked;
