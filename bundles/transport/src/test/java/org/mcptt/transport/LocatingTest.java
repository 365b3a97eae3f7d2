package org.mcptt.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** RFC 3263, against a name server on loopback. */
class LocatingTest extends TransportFixture {
    private NameServer dns;
    private Peer second;

    @Override
    Map<String, String> keys() throws IOException {
        dns = new NameServer();
        second = new Peer("127.0.0.1");
        return Map.of("dns.servers", dns.address());
    }

    @AfterEach
    void stop() {
        dns.close();
        second.close();
    }

    private void twoServers(int ttl) throws IOException {
        dns.serve(
                ttl,
                "_sip._udp.core SRV 20 0 " + second.port() + " host",
                "_sip._udp.core SRV 10 0 " + peer.port() + " host",
                "host A 127.0.0.1");
    }

    private void answer(Peer by, String status) throws IOException {
        by.send(Peer.responseTo(by.receive("MESSAGE"), status, ""), port);
    }

    @Test
    void naptrChoosesTheTransportAndSrvThePort() throws Exception {
        try (ServerSocket stream = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            stream.setSoTimeout(5000);
            dns.serve(
                    60,
                    "core NAPTR 10 10 \"s\" \"SIPS+D2T\" \"\" secure",
                    "core NAPTR 30 10 \"s\" \"SIP+D2U\" \"\" datagrams",
                    "core NAPTR 20 10 \"s\" \"SIP+D2T\" \"\" stream",
                    "secure SRV 0 0 " + second.port() + " host",
                    "datagrams SRV 0 0 " + peer.port() + " host",
                    "stream SRV 0 0 " + stream.getLocalPort() + " host",
                    "host A 127.0.0.1");
            message("a", "sip:core.test");
            try (Socket accepted = stream.accept()) {
                assertThat(Peer.read(accepted))
                        .startsWith("MESSAGE sip:core.test SIP/2.0")
                        .contains("Via: SIP/2.0/TCP");
            }
        }
    }

    @Test
    void aPortInTheUriSkipsSrv() throws Exception {
        dns.serve(60, "_sip._udp.core SRV 0 0 " + second.port() + " core", "core A 127.0.0.1");
        message("a", "sip:core.test:" + peer.port());
        assertThat(peer.receive()).startsWith("MESSAGE");
    }

    @Test
    void a503SendsTheRequestToTheNextServerWithANewBranch() throws Exception {
        twoServers(60);
        message("a", "sip:core.test");
        answer(peer, "503 Service Unavailable");
        String again = second.receive();
        assertThat(again).contains("branch=z9hG4bKa.1");
        second.send(Peer.responseTo(again, "503 Service Unavailable", ""), port);
        assertThat(next(responses).status()).isEqualTo(503);
        assertThat(responses).isEmpty();
    }

    @Test
    void aSilentServerIsLeftAndThenTriedLast() throws Exception {
        twoServers(60);
        message("a", "sip:core.test");
        assertThat(peer.receive()).contains("branch=z9hG4bKa;");
        answer(second, "200 OK");
        assertThat(next(responses).status()).isEqualTo(200);
        message("b", "sip:core.test");
        assertThat(second.receive()).contains("branch=z9hG4bKb;");
    }

    @Test
    void theLastAnswerServesWhileTheNameServerIsDown() throws Exception {
        twoServers(0);
        message("a", "sip:core.test");
        answer(peer, "200 OK");
        dns.fallSilent();
        int asked = dns.questions.get();
        AtomicInteger sent = new AtomicInteger();
        await().atMost(Duration.ofSeconds(20)).until(() -> {
            message("b" + sent.incrementAndGet(), "sip:core.test");
            answer(peer, "200 OK");
            assertThat(next(responses).status()).isEqualTo(200);
            // One look-up asks three times at most, so a second has begun, and the first has failed.
            return dns.questions.get() > asked + 3;
        });
    }

    @Test
    void anUnknownNameAndSipsWithoutTlsAreUnreachable() throws Exception {
        message("a", "sip:nowhere.test");
        message("b", "sips:127.0.0.1:" + peer.port());
        assertThat(List.of(next(responses).status(), next(responses).status())).containsOnly(503);
    }

    @Test
    void aTargetWithoutAnAddressIsPassedOver() throws IOException, InterruptedException {
        dns.serve(
                60,
                "_sip._udp.core SRV 10 0 " + peer.port() + " gone",
                "_sip._udp.core SRV 20 0 " + second.port() + " host",
                "host A 127.0.0.1");
        message("past", "sip:b@core.test");
        answer(second, "200 OK");

        assertThat(next(responses).status()).isEqualTo(200);
    }
}
