/** Runs the engine in an OSGi container. */
@NullMarked
package org.mcptt.runtime.osgi;

import org.jspecify.annotations.NullMarked;
