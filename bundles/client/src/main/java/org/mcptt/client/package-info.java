/** An MCPTT client: the radio's side of the procedures, for demos, tests and load. */
@Version("1.2.0")
@NullMarked
package org.mcptt.client;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
