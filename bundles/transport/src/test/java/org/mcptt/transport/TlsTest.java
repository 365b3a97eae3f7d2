package org.mcptt.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.config.Config;
import org.mcptt.transport.config.TransportSettings;

/** TLS and mutual TLS, against the JDK's own sockets. */
class TlsTest extends TransportFixture {
    @TempDir
    private Path folder;

    private Authority authority;
    private NameServer dns;
    private int tlsPort;

    @Override
    Map<String, String> keys() throws Exception {
        authority = new Authority();
        dns = new NameServer();
        tlsPort = Peer.freePort();
        Map<String, String> keys = new HashMap<>(authority.files(folder, "mcptt.test"));
        keys.put("sip.listen", "udp:127.0.0.1:" + port + ",tls:127.0.0.1:" + tlsPort);
        keys.put("tls.peers", "Core.test, other.test");
        keys.put("dns.servers", dns.address());
        return keys;
    }

    @AfterEach
    void stop() {
        dns.close();
    }

    private Socket ask(SSLContext client) throws IOException {
        Socket stream = client.getSocketFactory().createSocket("127.0.0.1", tlsPort);
        stream.setSoTimeout(5000);
        stream.getOutputStream().write(Peer.wire(options("TLS", "a")));
        return stream;
    }

    @Test
    void aNamedPeerIsServedAndIsGivenTheTlsListenerAsContact() throws Exception {
        try (Socket stream = ask(authority.peer("core.test", authority))) {
            Arrival arrival = next(requests);
            transport.respond(
                    arrival.transaction(),
                    SipResponse.of(200)
                            .answering(arrival.request(), "t")
                            .with("Contact", "<sip:focus@127.0.0.1:" + port + ";gr=x>;isfocus"));
            assertThat(Peer.read(stream))
                    .startsWith("SIP/2.0 200")
                    .contains("Contact: <sip:focus@127.0.0.1:" + tlsPort + ";gr=x;transport=tls>;isfocus");
        }
    }

    @Test
    void aPeerWithAnotherNameAnotherAuthorityOrNoCertificateIsNotHeard() throws Exception {
        for (SSLContext client : List.of(
                authority.peer("radio.test", authority),
                new Authority().peer("core.test", authority),
                authority.peer("", authority))) {
            assertThatThrownBy(() -> {
                        try (Socket stream = ask(client)) {
                            new DataInputStream(stream.getInputStream()).readByte();
                        }
                    })
                    .isInstanceOf(IOException.class)
                    .isNotInstanceOf(SocketTimeoutException.class);
        }
        assertThat(requests).isEmpty();
    }

    private SSLServerSocket core(SSLContext identity) throws IOException {
        SSLServerSocket server = (SSLServerSocket)
                identity.getServerSocketFactory().createServerSocket(0, 1, InetAddress.getLoopbackAddress());
        server.setNeedClientAuth(true);
        server.setSoTimeout(5000);
        dns.serve(60, "_sips._tcp.core SRV 0 0 " + server.getLocalPort() + " host", "host A 127.0.0.1");
        return server;
    }

    @Test
    void aRequestGoesToAServerThatProvesTheDomainOfTheUri() throws Exception {
        try (SSLServerSocket core = core(authority.peer("core.test", authority))) {
            message("a", "sips:core.test");
            try (Socket stream = core.accept()) {
                String request = Peer.read(stream);
                assertThat(request).contains("Via: SIP/2.0/TLS 127.0.0.1:" + tlsPort);
                stream.getOutputStream().write(Peer.wire(Peer.responseTo(request, "200 OK", "")));
                assertThat(next(responses).status()).isEqualTo(200);
            }
        }
    }

    /** RFC 5922 clause 4: the name that DNS gave proves nothing. */
    @ParameterizedTest
    @CsvSource({"host.test, true", "core.test, false"})
    void noRequestGoesToAServerThatDoesNot(String name, boolean ourAuthority) throws Exception {
        try (SSLServerSocket core = core((ourAuthority ? authority : new Authority()).peer(name, authority))) {
            message("a", "sip:core.test;transport=tls");
            try (Socket stream = core.accept()) {
                assertThatThrownBy(() -> Peer.read(stream)).isInstanceOf(IOException.class);
                assertThat(next(responses).status()).isEqualTo(503);
            }
        }
    }

    @Test
    void settingsThatCannotWorkAreNamed() throws Exception {
        Map<String, String> keys = new HashMap<>(Map.of("sip.listen", "tls:127.0.0.1:5061"));
        assertThatThrownBy(() -> TransportSettings.from(new Config(keys)))
                .hasMessageEndingWith("a tls: listener needs tls.certificate and tls.key");
        keys.putAll(authority.files(folder, "one.test"));
        keys.put("tls.key", authority.files(folder, "two.test").get("tls.key"));
        assertThatThrownBy(() -> TransportSettings.from(new Config(keys)))
                .hasMessageEndingWith("two.test.key is not the key of tls.certificate");
        keys.put("tls.key", keys.get("tls.ca"));
        assertThatThrownBy(() -> TransportSettings.from(new Config(keys)))
                .hasMessageContaining("has no unencrypted PKCS #8 key");
    }
}
