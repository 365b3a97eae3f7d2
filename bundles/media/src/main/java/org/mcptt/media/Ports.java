package org.mcptt.media;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mcptt.toolkit.socket.UdpSocket;

/** The three sockets of one leg. */
record Ports(UdpSocket voice, UdpSocket control, UdpSocket floor) {

    /** Binds all three, or none. */
    static Optional<Ports> bind(InetAddress address, int voicePort, MediaSettings settings) {
        List<UdpSocket> sockets = new ArrayList<>();
        try {
            for (int offset = 0; offset < 3; offset++) {
                UdpSocket socket = UdpSocket.bind(new InetSocketAddress(address, voicePort + offset));
                sockets.add(socket);
                socket.mark(offset == 2 ? settings.floorDscp() : settings.voiceDscp());
            }
            return Optional.of(new Ports(sockets.get(0), sockets.get(1), sockets.get(2)));
        } catch (IOException taken) {
            sockets.forEach(UdpSocket::close);
            return Optional.empty();
        }
    }

    void close() {
        voice.close();
        control.close();
        floor.close();
    }

    boolean faces(InetAddress peer) {
        return voice.address().getAddress().getClass() == peer.getClass();
    }
}
