/** SIP messages as immutable values, the same in memory and on their way to the wire. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.sip;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
