package org.mcptt.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.WireTap;

/** The limits on connections, and requests that outlive their transport. */
class ConnectionsTest extends TransportFixture {
    private final List<Socket> sockets = new ArrayList<>();

    @Override
    Map<String, String> keys() {
        return Map.of("sip.max-connections", "2", "sip.idle-seconds", "2");
    }

    @AfterEach
    void closeSockets() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private Socket connect(String from) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getByName(from), 0);
        socket.setSoTimeout(10_000);
        sockets.add(socket);
        return socket;
    }

    private static boolean isServed(Socket socket) {
        try {
            socket.getOutputStream().write(Peer.wire("\n\n"));
            return socket.getInputStream().readNBytes(2).length == 2;
        } catch (IOException reset) {
            return false;
        }
    }

    @Test
    void strangersTakeNoPlaceFromTheCoreAndOneConnectionTooManyIsClosed() throws Exception {
        for (int i = 0; i < 32; i++) {
            assertThat(isServed(connect("127.0.0.2"))).isTrue();
        }
        assertThat(isServed(connect("127.0.0.2"))).isFalse();
        assertThat(List.of(
                        isServed(connect("127.0.0.1")), isServed(connect("127.0.0.1")), isServed(connect("127.0.0.1"))))
                .containsExactly(true, true, false);
    }

    @Test
    void anIdleConnectionIsClosedAndItsPlaceIsFree() throws Exception {
        connect("127.0.0.1");
        assertThat(connect("127.0.0.1").getInputStream().read()).isEqualTo(-1);
        await().until(() -> isServed(connect("127.0.0.1")));
    }

    @Test
    void theNextTransportAnswersWhatTheLastOneReceived() throws Exception {
        String request = options("UDP", "a");
        peer.send(request, port);
        Arrival arrival = next(requests);
        List<TransportSuccession.OpenRequest> open = ((TransportSuccession) transport).leave();
        transport.close();
        transport = new JainTransports().open(Map.of("sip.listen", "udp:127.0.0.1:" + port), WireTap.NONE);
        transport.deliverTo(this);
        ((TransportSuccession) transport).inherit(open);
        transport.respond(arrival.transaction(), SipResponse.of(200).answering(arrival.request(), "t"));
        String response = peer.receive();
        assertThat(response).startsWith("SIP/2.0 200").contains("branch=z9hG4bKa");
        peer.send(request, port);
        assertThat(peer.receive()).isEqualTo(response);
        assertThat(requests).isEmpty();
    }
}
