package org.mcptt.transport;

import java.net.InetSocketAddress;

/**
 * One place where a request may be sent.
 *
 * @param transport "UDP", "TCP" or "TLS"
 */
record Target(String transport, InetSocketAddress address) {}
