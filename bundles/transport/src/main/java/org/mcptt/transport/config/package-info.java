/** The transport's settings and certificates. */
@NullMarked
package org.mcptt.transport.config;

import org.jspecify.annotations.NullMarked;
