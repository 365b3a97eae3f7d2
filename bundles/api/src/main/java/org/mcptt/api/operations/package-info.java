/** Seeing and steering a running server. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.operations;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
