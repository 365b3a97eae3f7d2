/** Stands between Karaf's reading of the .cfg files and the bundles that use them. */
@NullMarked
package org.mcptt.settings;

import org.jspecify.annotations.NullMarked;
