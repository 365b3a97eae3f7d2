/** Fetches and caches documents from XCAP servers. */
@NullMarked
package org.mcptt.directory.xcap;

import org.jspecify.annotations.NullMarked;
