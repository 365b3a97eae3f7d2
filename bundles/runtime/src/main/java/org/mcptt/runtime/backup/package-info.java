/** The entries in which a cell is backed up on other members of a cluster. */
@NullMarked
package org.mcptt.runtime.backup;

import org.jspecify.annotations.NullMarked;
