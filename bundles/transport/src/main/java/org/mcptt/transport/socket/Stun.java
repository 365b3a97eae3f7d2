package org.mcptt.transport.socket;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** Answers the STUN binding requests with which a peer keeps its UDP flow open (RFC 5626 clause 8, RFC 5389). */
final class Stun {
    private static final int HEADER_BYTES = 20;
    private static final int COOKIE = 0x2112A442;
    private static final short BINDING_REQUEST = 0x0001;
    private static final short BINDING_SUCCESS = 0x0101;
    private static final short XOR_MAPPED_ADDRESS = 0x0020;

    private Stun() {}

    static boolean isBindingRequest(byte[] datagram) {
        ByteBuffer header = ByteBuffer.wrap(datagram);
        return datagram.length >= HEADER_BYTES && header.getShort(0) == BINDING_REQUEST && header.getInt(4) == COOKIE;
    }

    /** Clause 15.2: the port and the address are masked by the cookie and the transaction ID. */
    static byte[] response(byte[] request, InetSocketAddress source) {
        byte[] address = source.getAddress().getAddress();
        for (int i = 0; i < address.length; i++) {
            address[i] ^= request[4 + i];
        }
        return ByteBuffer.allocate(HEADER_BYTES + 8 + address.length)
                .putShort(BINDING_SUCCESS)
                .putShort((short) (8 + address.length))
                .put(request, 4, 16)
                .putShort(XOR_MAPPED_ADDRESS)
                .putShort((short) (4 + address.length))
                .putShort((short) (address.length == 4 ? 1 : 2))
                .putShort((short) (source.getPort() ^ COOKIE >> 16))
                .put(address)
                .array();
    }
}
