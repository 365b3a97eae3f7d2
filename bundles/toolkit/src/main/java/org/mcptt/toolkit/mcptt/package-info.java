/** The header fields that mark a message as MCPTT. */
@NullMarked
@Version("1.0.0")
package org.mcptt.toolkit.mcptt;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
