/** Finds the address and the flow that a request is sent to (RFC 3263). */
@NullMarked
package org.mcptt.transport.nexthop;

import org.jspecify.annotations.NullMarked;
