/** What a service leaves to the one that replaces it. */
@Version("1.0.0")
@NullMarked
package org.mcptt.api.succession;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
