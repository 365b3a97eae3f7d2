/** Corrects the settings that Karaf reads from the .cfg files, before the bundles receive them. */
@NullMarked
package org.mcptt.settings;

import org.jspecify.annotations.NullMarked;
