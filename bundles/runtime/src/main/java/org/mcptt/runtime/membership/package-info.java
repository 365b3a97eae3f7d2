/** The members of a cluster, and what they send each other. */
@NullMarked
package org.mcptt.runtime.membership;

import org.jspecify.annotations.NullMarked;
