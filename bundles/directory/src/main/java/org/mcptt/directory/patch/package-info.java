/** The temporary groups that operators make, and the file that stores them. */
@NullMarked
package org.mcptt.directory.patch;

import org.jspecify.annotations.NullMarked;
