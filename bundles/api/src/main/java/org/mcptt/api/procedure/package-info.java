/** What a bundle registers and declares to add a procedure to the server. docs/procedures.md is the guide. */
@Version("1.0.0")
@NullMarked
package org.mcptt.api.procedure;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
