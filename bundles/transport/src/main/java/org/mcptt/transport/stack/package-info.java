/** Adapts JAIN-SIP to the transport's event loop and log. */
@NullMarked
package org.mcptt.transport.stack;

import org.jspecify.annotations.NullMarked;
