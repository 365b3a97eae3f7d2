/** What the controlling and the non-controlling function have in common as the focus of a call. */
@NullMarked
@Version("1.0.0")
package org.mcptt.toolkit.focus;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
