/** Identities. URIs are held in canonical form, so that equal identities are equal values. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.id;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
