/** SDP offer and answer for MCPTT speech and floor control (TS 24.379 clause 6.2, TS 24.380 clause 14). */
@NullMarked
@Version("1.0.0")
package org.mcptt.toolkit.sdp;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
