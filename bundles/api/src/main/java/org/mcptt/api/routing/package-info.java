/** The classification of initial requests (TS 24.379 clause 6.3.1). */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.routing;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
