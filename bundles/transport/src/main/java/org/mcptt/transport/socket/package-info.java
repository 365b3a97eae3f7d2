/** UDP, TCP and TLS listeners, and the flows that messages are written to. */
@NullMarked
package org.mcptt.transport.socket;

import org.jspecify.annotations.NullMarked;
