/** Loads the documents in the configuration folder, and keeps their last good versions. */
@NullMarked
package org.mcptt.directory.files;

import org.jspecify.annotations.NullMarked;
