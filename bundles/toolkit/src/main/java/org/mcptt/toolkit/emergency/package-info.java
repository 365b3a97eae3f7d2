/** Brings the legs of a call into line with its emergency state, for every function that has legs. */
@NullMarked
@Version("1.0.0")
package org.mcptt.toolkit.emergency;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
