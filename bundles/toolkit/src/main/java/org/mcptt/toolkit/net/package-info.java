/** IP addresses and networks, never looked up by name. */
@NullMarked
@Version("1.0.0")
package org.mcptt.toolkit.net;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
