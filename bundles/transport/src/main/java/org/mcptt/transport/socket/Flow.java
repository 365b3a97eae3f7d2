package org.mcptt.transport.socket;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.channel.Channel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The path from one local endpoint to one peer: a connection, or a pair of UDP addresses. */
public final class Flow extends MessageChannel implements RawMessageChannel {
    public final Endpoint endpoint;
    public final InetSocketAddress peer;
    /** The host that the peer must prove to be, over TLS. */
    public final String name;

    public final @Nullable Channel connection;

    Flow(Endpoint endpoint, InetSocketAddress peer, @Nullable Channel connection) {
        this(endpoint, peer, "", connection);
    }

    public Flow(Endpoint endpoint, InetSocketAddress peer, String name, @Nullable Channel connection) {
        this.name = name;
        this.endpoint = endpoint;
        this.peer = peer;
        this.connection = connection;
        this.messageProcessor = endpoint;
    }

    /** Returns a flow on the same connection, which uses the given name and port if it has to connect anew. */
    public Flow at(String host, int port) {
        return new Flow(endpoint, new InetSocketAddress(peer.getAddress(), port), host, connection);
    }

    public void write(byte[] message) {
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

    /** Does nothing, because a connection stays open after its transactions have ended. */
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
