/** The settings that the runtime reads. */
@NullMarked
package org.mcptt.runtime.config;

import org.jspecify.annotations.NullMarked;
