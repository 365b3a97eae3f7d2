package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.WireTap;

/** Server transactions, over real sockets. */
class ReceivingTest extends TransportFixture {
    private String request(String method, String more) {
        return """
                %s sip:participating@mcptt.example.org SIP/2.0
                Via: SIP/2.0/UDP 127.0.0.1:%d;branch=z9hG4bK1
                From: <sip:a@ims.example.org>;tag=1
                To: <sip:participating@mcptt.example.org>
                Call-ID: c1
                CSeq: 1 %s
                %sContent-Length: 0

                """.formatted(method, peer.port(), method, more);
    }

    private void answer(Arrival arrival, SipResponse response) {
        transport.respond(arrival.transaction(), response.answering(arrival.request(), arrival.transaction()));
    }

    /** Requests are handled in order, so once this one is through, nothing sent before it is still to come. */
    private void assertNothingElseArrived() throws IOException, InterruptedException {
        peer.send(request("OPTIONS", "").replace("z9hG4bK1", "z9hG4bKlast"), port);
        assertThat(next(requests).request().method()).isEqualTo("OPTIONS");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4294967295", "4294967296", "99999999999999999999999999"})
    void theLargestExpiryComesInAndGoesOut(String seconds) throws IOException, InterruptedException {
        peer.send(request("SUBSCRIBE", "Expires: " + seconds + "\n"), port);
        Arrival arrival = next(requests);
        assertThat(arrival.request().headers().seconds("Expires")).contains(4_294_967_295L);

        answer(
                arrival,
                SipResponse.of(423)
                        .with("Min-Expires", 4_294_967_295L)
                        .with("Warning", "399 a \"one\"")
                        .with("Warning", "399 a \"two\""));

        assertThat(peer.receive())
                .startsWith("SIP/2.0 423 ")
                .contains("Min-Expires: 4294967295\r\n", "\"one\"", "\"two\"");
    }

    @Test
    void compactAndFoldedFieldsAndPaddedLengthsAreRead() throws IOException, InterruptedException {
        peer.send(
                "\n"
                        + request("MESSAGE", "b: <sip:referrer@x>\no:\n conference\nc: text/plain\n")
                                .replace("CSeq: 1 ", "CSeq: 1\n\t")
                                .replace("Call-ID:", "i :")
                                .replace("Content-Length: 0", "Content-Length:   2")
                        + "hi, and what is past the length",
                port);

        SipRequest request = next(requests).request();

        assertThat(request.headers().first("Referred-By")).contains("<sip:referrer@x>");
        assertThat(List.of(request.event(), request.callId(), request.sequence()))
                .containsExactly("conference", "c1", 1L);
        assertThat(request.body()).isEqualTo(Body.of(new RawPart("text/plain", "hi".getBytes(UTF_8))));
    }

    @Test
    void aRetransmittedRequestGetsTheSameAnswerAndIsPassedUpOnce() throws IOException, InterruptedException {
        peer.send(request("BYE", ""), port);
        peer.send(request("BYE", ""), port);
        answer(next(requests), SipResponse.of(200));
        String first = peer.receive();

        peer.send(request("BYE", ""), port);

        assertThat(peer.receive()).isEqualTo(first);
        assertNothingElseArrived();
    }

    @Test
    void anAcceptedInviteAbsorbsItsRetransmissionsAndItsAnswerCanBeRepeated() throws IOException, InterruptedException {
        peer.send(request("INVITE", ""), port);
        Arrival invite = next(requests);
        assertThat(peer.receive()).startsWith("SIP/2.0 100 ");
        answer(invite, SipResponse.of(200));
        String ok = peer.receive();

        peer.send(request("INVITE", ""), port);
        answer(invite, SipResponse.of(200));
        peer.send(request("ACK", "").replace("z9hG4bK1", "z9hG4bK2"), port);

        assertThat(peer.receive()).isEqualTo(ok);
        assertThat(next(requests).request().method()).isEqualTo("ACK");
    }

    @Test
    void aCancelIsAnsweredWithTheInvitesTagAndTheRefusalIsRepeatedUntilItsAck()
            throws IOException, InterruptedException {
        peer.send(request("INVITE", ""), port);
        Arrival invite = next(requests);

        peer.send(request("CANCEL", ""), port);
        assertThat(next(cancels)).isEqualTo(invite.transaction());
        assertThat(peer.receive("SIP/2.0 200")).contains("CSeq: 1 CANCEL", ";tag=" + invite.transaction());
        answer(invite, SipResponse.of(487));

        assertThat(peer.receive()).startsWith("SIP/2.0 487 ").isEqualTo(peer.receive());
        peer.send(request("ACK", ""), port);
        peer.send(request("ACK", ""), port);
        assertNothingElseArrived();
    }

    @Test
    void aCancelAfterTheAnswerChangesNothingAndOneForNoInviteGets481() throws IOException, InterruptedException {
        peer.send(request("INVITE", ""), port);
        answer(next(requests), SipResponse.of(200));
        peer.receive("SIP/2.0 200");

        peer.send(request("CANCEL", ""), port);
        assertThat(peer.receive()).startsWith("SIP/2.0 200 ").contains("1 CANCEL");
        peer.send(request("CANCEL", "").replace("z9hG4bK1", "z9hG4bK9"), port);

        assertThat(peer.receive()).startsWith("SIP/2.0 481 ");
        assertThat(cancels).isEmpty();
    }

    @Test
    void theResponseGoesToTheSourceWhenAskedAndNeverToMaddr() throws IOException, InterruptedException {
        peer.send(
                request("OPTIONS", "").replace("127.0.0.1:" + peer.port(), "radio.invalid:9;rport;maddr=127.0.0.9"),
                port);
        answer(next(requests), SipResponse.of(200));

        assertThat(peer.receive()).contains("rport=" + peer.port(), "received=127.0.0.1");
    }

    @Test
    void anUntrustedSourceIsRefusedAndNothingIsPassedUp() throws IOException, InterruptedException {
        try (Peer stranger = new Peer("127.0.0.2")) {
            stranger.send(request("INVITE", "").replace(";branch", ";rport;branch"), port);
            assertThat(stranger.receive()).startsWith("SIP/2.0 403 ").contains("sip.trusted");
        }
        assertNothingElseArrived();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Call-ID: c1 | Subject: none | 400",
                "CSeq: 1 OPTIONS | CSeq: one OPTIONS | 400",
                "CSeq: 1 OPTIONS | CSeq: 1 BYE | 400",
                "<sip:a@ims.example.org> | <<a | 400",
                "Content-Length: 0 | Content-Length: 99 | 400",
                "Content-Length: 0 | Content-Length: -1 | 400",
                "Content-Length: 0 | no colon | 400",
                "Content-Length: 0 | Call-ID: c2 | 400",
                "org SIP/2.0 | org SIP/3.0 | 505",
                "OPTIONS sip:participating@mcptt.example.org | OPTIONS urn:service:sos | 416"
            })
    void aMalformedRequestIsRefusedWithItsCause(String good, String bad, String status)
            throws IOException, InterruptedException {
        peer.send(request("OPTIONS", "").replace(good, bad), port);

        assertThat(peer.receive()).startsWith("SIP/2.0 " + status).contains("Warning: 399 ");
        assertNothingElseArrived();
    }

    /** A proxy could take each of these for other header fields than the server does. */
    static Stream<String> ambiguousLines() {
        return Stream.of(
                "Subject: x\rP-Asserted-Identity: <sip:b@x>",
                "Subject: x\nP-Asserted-Identity: <sip:b@x>",
                "Subject: x\r\rx",
                "Subject: x\0",
                "Subject: x\r\n \r\nP-Served-User: <sip:b@x>",
                "P-Served-User\13: <sip:b@x>",
                "P-Served-User\u2003: <sip:b@x>",
                "P-\u017ferved-User: <sip:b@x>",
                "P-Served-User\r\n : <sip:b@x>",
                "P-Served-User: <sip:a@x>\r\nP-Served-User: <sip:b@x>",
                "P-Served-User: sip:a@x;y=<sip:b@x>",
                "P-Asserted-Identity: sip:a@x <sip:b@x>",
                "f: <sip:b@x>;tag=1",
                "t: <sip:b@x>",
                "i: c2",
                "CSeq: 2 OPTIONS",
                "l: 0");
    }

    @ParameterizedTest
    @MethodSource("ambiguousLines")
    void whatAProxyCouldReadDifferentlyIsRefused(String line) throws IOException, InterruptedException {
        byte[] bytes = request("OPTIONS", "@\n")
                .replace("\n", "\r\n")
                .replace("\n@", "\n" + line)
                .getBytes(UTF_8);
        peer.udp.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), port));

        assertThat(peer.receive()).startsWith("SIP/2.0 400 ").contains("Warning: 399 ");
        assertNothingElseArrived();
    }

    @ParameterizedTest
    @ValueSource(strings = {";tag=", ";tag=\"\"", ";tag=1;tag=2", ", <sip:b@x>", " <sip:b@x>", ";x=\"open"})
    void aToFieldHasOneAddressAndAtMostOneTag(String rest) throws IOException, InterruptedException {
        peer.send(request("OPTIONS", "").replace("mcptt.example.org>", "mcptt.example.org>" + rest), port);

        assertThat(peer.receive()).startsWith("SIP/2.0 400 ");
        assertNothingElseArrived();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"Crew, \\\"B\\\" <1>\"<sip:a@x> ; TAG = 1",
                "Zoë O'Neil <sip:a@x>;tag=1;x=\"a;b\"",
                "sip:a@x;tag=1"
            })
    void everyLegalSpellingOfAnAddressIsStillRead(String from) throws IOException, InterruptedException {
        peer.send(request("OPTIONS", "").replace("<sip:a@ims.example.org>;tag=1", from), port);

        Address read = next(requests).request().from();
        assertThat(read.uri() + ' ' + read.tag().orElseThrow()).isEqualTo("sip:a@x 1");
    }

    @Test
    void aRequestCannotBeSmuggledInTheBodyOfOneWithTwoLengths() throws IOException, InterruptedException {
        String hidden = request("OPTIONS", "").replace("/UDP", "/TCP");
        String carrier = request("MESSAGE", "")
                .replace("/UDP", "/TCP")
                .replace("Length: 0", "Length: 0\nl: " + Peer.wire(hidden).length);
        try (Socket stream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            stream.getOutputStream().write(Peer.wire(carrier + hidden));

            assertThat(Peer.read(stream)).startsWith("SIP/2.0 400");
            assertThat(stream.getInputStream().read()).isEqualTo(-1);
        }
        assertThat(requests).isEmpty();
    }

    @Test
    void rubbishAndKeepAlivesAreIgnored() throws IOException, InterruptedException {
        for (String rubbish : List.of("\n\n", "", "\0\1\2", "SIP/2.0 200 OK\n\n", "é".repeat(900), " x\n y\n\n")) {
            peer.send(rubbish, port);
        }
        assertNothingElseArrived();
    }

    @Test
    void tooManyFieldsAreRefused() throws IOException {
        peer.send(request("OPTIONS", "X: y\n".repeat(300)), port);
        assertThat(peer.receive()).startsWith("SIP/2.0 513 ");
    }

    @Test
    void aStreamIsCutIntoMessagesHoweverItIsSplitAndPingsAreAnswered() throws IOException, InterruptedException {
        String first = request("MESSAGE", "Content-Type: text/plain\n")
                        .replace("/UDP", "/TCP")
                        .replace("Length: 0", "Length: 4")
                + "body";
        try (Socket stream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            stream.setTcpNoDelay(true);
            stream.getOutputStream().write(Peer.wire("\n\n"));
            assertThat(stream.getInputStream().readNBytes(2)).isEqualTo(Peer.wire("\n"));
            for (byte each : Peer.wire(first)) {
                stream.getOutputStream().write(each);
            }
            stream.getOutputStream().write(Peer.wire(first.replace("bK1", "bK2") + first.replace("bK1", "bK3")));

            for (int i = 1; i <= 3; i++) {
                answer(
                        next(requests),
                        SipResponse.of(200).with("Contact", "<sip:server@127.0.0.1:" + port + ">;isfocus"));
                assertThat(Peer.read(stream))
                        .contains("z9hG4bK" + i, "Contact: <sip:server@127.0.0.1:" + port + ";transport=tcp>;isfocus");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"Content-Length: 8001, 513", "Content-Length: 99999999999, 513", "Subject: no length, 400"})
    void aStreamThatCannotBeFollowedIsRefusedAndClosed(String field, String status) throws IOException {
        try (Socket stream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            stream.getOutputStream()
                    .write(Peer.wire(
                            request("MESSAGE", "").replace("/UDP", "/TCP").replace("Content-Length: 0", field)));

            assertThat(Peer.read(stream)).startsWith("SIP/2.0 " + status);
            assertThat(stream.getInputStream().read()).isEqualTo(-1);
        }
    }

    @Test
    void aPortThatIsTakenIsNamed() {
        assertThatThrownBy(() -> new JainTransports().open(Map.of("sip.listen", "udp:127.0.0.1:" + port), WireTap.NONE))
                .hasMessageContaining("udp:127.0.0.1:" + port + " cannot be opened");
    }

    @Test
    void ipv6IsServed() throws IOException, InterruptedException {
        assumeTrue(
                NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null,
                "this host has no IPv6 loopback");
        transport.close();
        peer.close();
        peer = new Peer("::1");
        transport = new JainTransports()
                .open(Map.of("sip.listen", "udp:[::1]:" + port, "sip.trusted", "::1/128"), WireTap.NONE);
        transport.deliverTo(this);

        peer.send(request("OPTIONS", "").replace("127.0.0.1:", "[::1]:").replace(";branch", ";rport;branch"), port);
        answer(next(requests), SipResponse.of(200));
        assertThat(peer.receive()).startsWith("SIP/2.0 200 ");

        SipUri target = SipUri.parse("sip:b@[::1]:" + peer.port());
        transport.send(
                "v6",
                SipRequest.of("OPTIONS", target)
                        .between(target, target)
                        .with("Call-ID", "c")
                        .with("CSeq", "1 OPTIONS"));
        assertThat(peer.receive()).contains("Via: SIP/2.0/UDP [0:0:0:0:0:0:0:1]:" + port);
    }
}
