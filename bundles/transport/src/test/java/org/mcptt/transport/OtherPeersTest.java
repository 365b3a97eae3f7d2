package org.mcptt.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.Socket;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.sip.SipResponse;

/** SIP as other makers' stacks send it, over real sockets. */
class OtherPeersTest extends TransportFixture {
    private String invite(String branch, String more) {
        return options("UDP", branch).replace("OPTIONS", "INVITE").replace("Content-Length", more + "Content-Length");
    }

    @Test
    void oneInviteOnTwoBranchesIsTakenOnce() throws IOException, InterruptedException {
        String contact = "Contact: <sip:a@127.0.0.1>\n";
        peer.send(invite("first", contact), port);
        next(requests);
        peer.send(invite("second", contact), port);

        assertThat(peer.receive("SIP/2.0 482")).contains("z9hG4bKsecond");
        assertThat(requests).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "OPTIONS sip:b@example.org | OPTIONS tel:+1-555-0101",
                "SIP/2.0/UDP | SIP/2.0/TCP",
                ";tag=1 | ''",
                "branch=z9hG4bK | branch=old",
                "From: | f:",
                "Call-ID: c | call-id:c"
            })
    void whatIsUnambiguousIsTaken(String usual, String unusual) throws IOException, InterruptedException {
        peer.send(options("UDP", "1").replace(usual, unusual), port);
        Arrival arrival = next(requests);
        transport.respond(arrival.transaction(), SipResponse.of(200).answering(arrival.request(), "ours"));

        assertThat(peer.receive()).startsWith("SIP/2.0 200");
    }

    @Test
    void aStunKeepAliveIsToldItsAddress() throws IOException {
        byte[] request = HexFormat.of().parseHex("000100002112a442" + "ab".repeat(12));
        peer.udp.send(new DatagramPacket(request, request.length, InetAddress.getLoopbackAddress(), port));
        DatagramPacket reply = new DatagramPacket(new byte[100], 100);
        peer.udp.receive(reply);

        assertThat(HexFormat.of().formatHex(reply.getData(), 0, reply.getLength()))
                .startsWith("0101")
                .contains(
                        "ab".repeat(12),
                        "002000080001" + HexFormat.of().toHexDigits((short) (peer.port() ^ 0x2112)) + "5e12a443");
    }

    @Test
    void aRadioThatAsksForItsFlowIsReachedByIt() throws IOException, InterruptedException {
        String contact = "sip:a@radio.invalid;transport=tcp;ob";
        try (Socket stream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            stream.getOutputStream()
                    .write(Peer.wire(options("TCP", "1")
                            .replace("Content-Length", "Contact: <" + contact + ">\nContent-Length")));
            next(requests);
            message("back", contact);

            assertThat(Peer.read(stream)).startsWith("MESSAGE " + contact);
        }
    }

    @Test
    void aPingThatArrivesInPiecesIsAnswered() throws IOException {
        try (Socket stream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            stream.setTcpNoDelay(true);
            stream.setSoTimeout(5000);
            for (byte octet : Peer.wire("\n\n")) {
                stream.getOutputStream().write(octet);
            }

            assertThat(stream.getInputStream().readNBytes(2)).isEqualTo(Peer.wire("\n"));
        }
    }
}
