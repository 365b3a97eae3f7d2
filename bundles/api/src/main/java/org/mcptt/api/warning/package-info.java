/** Named reasons for refusals. Register a WarningCatalogue service to word them. */
@Version("1.1.0")
@NullMarked
package org.mcptt.api.warning;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
