package org.mcptt.transport;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.channel.Channel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The way to one peer from one endpoint. */
final class Flow extends MessageChannel implements RawMessageChannel {
    final Endpoint endpoint;
    final InetSocketAddress peer;
    /** The host that the peer must prove to be, over TLS. */
    final String name;

    final @Nullable Channel connection;

    Flow(Endpoint endpoint, InetSocketAddress peer, @Nullable Channel connection) {
        this(endpoint, peer, "", connection);
    }

    Flow(Endpoint endpoint, InetSocketAddress peer, String name, @Nullable Channel connection) {
        this.name = name;
        this.endpoint = endpoint;
        this.peer = peer;
        this.connection = connection;
        this.messageProcessor = endpoint;
    }

    /** The same peer and connection, with the name and port for when there is no connection. */
    Flow at(String host, int port) {
        return new Flow(endpoint, new InetSocketAddress(peer.getAddress(), port), host, connection);
    }

    void write(byte[] message) {
        endpoint.write(this, message);
    }

    @Override
    public void sendMessage(SIPMessage message) {
        write(message.encodeAsBytes(getTransport()));
    }

    @Override
    protected void sendMessage(byte[] message, InetAddress address, int port, boolean reconnect) {
        write(message);
    }

    /** JAIN-SIP calls this for a message addressed to the stack itself, which the transport never sends. */
    @Override
    public void processMessage(SIPMessage message) {
        throw new IllegalStateException("a message was addressed to this server");
    }

    /** A connection outlives its transactions. */
    @Override
    public void close() {}

    @Override
    public SIPTransactionStack getSIPStack() {
        return endpoint.getSIPStack();
    }

    @Override
    public String getTransport() {
        return endpoint.getTransport();
    }

    @Override
    public boolean isReliable() {
        return endpoint.reliable();
    }

    @Override
    public boolean isSecure() {
        return endpoint.isSecure();
    }

    @Override
    public String getPeerAddress() {
        return peer.getAddress().getHostAddress();
    }

    @Override
    protected InetAddress getPeerInetAddress() {
        return peer.getAddress();
    }

    @Override
    protected String getPeerProtocol() {
        return getTransport();
    }

    @Override
    public int getPeerPort() {
        return peer.getPort();
    }

    @Override
    public int getPeerPacketSourcePort() {
        return peer.getPort();
    }

    @Override
    public InetAddress getPeerPacketSourceAddress() {
        return peer.getAddress();
    }

    @Override
    public String getKey() {
        return getTransport() + ':' + peer;
    }

    @Override
    public String getViaHost() {
        return endpoint.listener.advertised().host();
    }

    @Override
    public int getViaPort() {
        return endpoint.listener.advertised().port().orElseThrow();
    }
}
