/** Group documents, user profiles and the service configuration. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.directory;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
