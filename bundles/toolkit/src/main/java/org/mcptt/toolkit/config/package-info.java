/** Reading mcptt.server.cfg. */
@NullMarked
@Version("1.0.0")
package org.mcptt.toolkit.config;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
