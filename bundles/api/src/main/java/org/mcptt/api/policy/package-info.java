/** Permissions. Register a Policy service to decide them. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.policy;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
