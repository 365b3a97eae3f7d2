/** Overload control. */
@Version("1.0.0")
@NullMarked
package org.mcptt.api.load;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
