/** Several servers that act as one: what the runtime needs of a cluster, and of a function in one. */
@Version("1.0.0")
@NullMarked
package org.mcptt.api.cluster;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
