/** Floor control (TS 24.380): its messages, its state and the service that arbitrates. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.floor;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
