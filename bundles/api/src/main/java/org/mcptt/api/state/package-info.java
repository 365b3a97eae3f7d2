/** The state of users and groups: plain immutable data that outlives the function bundles. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.state;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
