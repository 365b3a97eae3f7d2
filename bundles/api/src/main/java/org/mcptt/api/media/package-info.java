/** The media relay. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.media;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
