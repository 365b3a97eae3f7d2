package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.mcptt.demo.FreePorts;

/** What the distribution shows to a network: its sockets, its passwords and its certificate. */
class ExposureIT extends WithServer {
    private final int tlsPort = FreePorts.next();

    @Override
    void prepare() throws Exception {
        certify("first", "server");
        certify("core", "core");
        server.set("sip.listen", "udp:127.0.0.1:" + server.sipPort() + ",tls:127.0.0.1:" + tlsPort);
        server.set("tls.certificate", "etc/server.crt");
        server.set("tls.key", "etc/server.key");
        server.set("tls.ca", "etc/core.crt");
        server.set("tls.peers", "core.example.org");
    }

    private String file(String name) {
        return server.home().resolve("etc").resolve(name).toString();
    }

    private void certify(String name, String file) throws Exception {
        Outside.run(
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-days",
                "30",
                "-subj",
                "/CN=" + name,
                "-addext",
                "subjectAltName=DNS:" + name + ".example.org",
                "-keyout",
                file(file + ".key"),
                "-out",
                file(file + ".crt"));
    }

    /** What OpenSSL is told, having checked the server's name. */
    private String options(String serverName, String... identity) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                "openssl",
                "s_client",
                "-quiet",
                "-connect",
                "127.0.0.1:" + tlsPort,
                "-CAfile",
                file("server.crt"),
                "-verify_hostname",
                serverName,
                "-verify_return_error"));
        command.addAll(List.of(identity));
        try (Outside.Running client = Outside.start(command)) {
            client.process()
                    .getOutputStream()
                    .write(("OPTIONS sip:mcptt.example.org SIP/2.0\r\nVia: SIP/2.0/TLS 127.0.0.1;branch=z9hG4bK"
                                    + UUID.randomUUID()
                                    + "\r\nFrom: <sip:core@example.org>;tag=1\r\nTo: <sip:mcptt.example.org>\r\nCall-ID: tls\r\nCSeq: 1 OPTIONS\r\nContent-Length: 0\r\n\r\n")
                            .getBytes(UTF_8));
            client.process().getOutputStream().flush();
            await().until(() -> !client.process().isAlive() || Files.size(client.output()) > 0);
            return Files.readString(client.output());
        }
    }

    @Test
    void mutualTlsServesTheCoreAloneAndANewCertificateNeedsNoRestart() throws Exception {
        String[] core = {"-cert", file("core.crt"), "-key", file("core.key")};
        assertThat(options("first.example.org", core)).startsWith("SIP/2.0 200");
        assertThat(options("first.example.org")).isEmpty();
        certify("second", "next");
        Files.copy(Path.of(file("next.key")), Path.of(file("server.key")), StandardCopyOption.REPLACE_EXISTING);
        await().until(() -> server.get("/health/ready").contains("server.key is not the key of tls.certificate"));
        assertThat(options("first.example.org", core)).startsWith("SIP/2.0 200");
        Files.copy(Path.of(file("next.crt")), Path.of(file("server.crt")), StandardCopyOption.REPLACE_EXISTING);
        await().until(() -> server.get("/health/ready").equals("ready\n"));
        assertThat(options("second.example.org", core)).startsWith("SIP/2.0 200");
    }

    @Test
    void nothingListensBeyondLoopbackAndNobodyHasAPassword() throws Exception {
        List<String> sockets = Outside.run("ss", "-Hlntup")
                .lines()
                .filter(line -> line.contains("pid=" + server.processId() + ','))
                .map(line -> line.split("\\s+")[4])
                .toList();
        assertThat(sockets)
                .hasSizeGreaterThanOrEqualTo(3)
                .allMatch(socket -> socket.matches("(127\\.0\\.0\\.1|\\[::ffff:127\\.0\\.0\\.1]):\\d+"));
        for (String name : List.of("users.properties", "keys.properties")) {
            assertThat(Files.readAllLines(Path.of(file(name))))
                    .allMatch(line -> line.isBlank() || line.startsWith("#") || line.startsWith("_g_"));
        }
        assertThat(Files.readAllLines(Path.of(file("kamailio/db/subscriber")))).hasSize(1);
    }
}
