/** The contract between the runtime and the stateless MCPTT functions. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.function;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
