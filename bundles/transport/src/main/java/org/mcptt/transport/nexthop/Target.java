package org.mcptt.transport.nexthop;

import java.net.InetSocketAddress;

/**
 * One place where a request may be sent.
 *
 * @param transport "UDP", "TCP" or "TLS"
 */
public record Target(String transport, InetSocketAddress address) {}
