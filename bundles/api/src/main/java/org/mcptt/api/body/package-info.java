/** The bodies that MCPTT carries, as values, and the service that reads and writes them. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.body;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
