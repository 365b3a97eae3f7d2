package org.mcptt.transport.config;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.Folder;
import org.mcptt.toolkit.files.ServerFolders;

/**
 * The certificates in force, from the {@code tls.*} keys.
 *
 * @param peers the names of which a connecting peer must prove one; empty if it need not
 */
public record Tls(SslContext accepting, SslContext connecting, Set<String> peers, Instant expires) {
    private static final List<String> FILE_KEYS = List.of("tls.certificate", "tls.key", "tls.ca");
    private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};
    private static final Set<Integer> NAME_TYPES = Set.of(2, 6, 7);

    static Optional<Tls> from(Config config, boolean needed) {
        Optional<List<X509Certificate>> chain =
                config.optional("tls.certificate", text -> Pem.certificates(path(text)));
        Optional<PrivateKey> key =
                chain.flatMap(own -> config.optional("tls.key", text -> Pem.keyOf(own.get(0), path(text))));
        Optional<List<X509Certificate>> authorities = config.optional("tls.ca", text -> Pem.certificates(path(text)));
        Set<String> peers = config.optional(
                        "tls.peers", text -> Set.copyOf(Syntax.split(text.toLowerCase(Locale.ROOT), ',')))
                .orElse(Set.of());
        if (!needed) {
            return Optional.empty();
        }
        if (key.isEmpty() || (!peers.isEmpty() && authorities.isEmpty())) {
            throw new IllegalArgumentException(Config.PID + ".cfg: "
                    + (key.isEmpty() ? "a tls: listener needs tls.certificate and tls.key" : "tls.peers needs tls.ca"));
        }
        SslContextBuilder server = SslContextBuilder.forServer(key.get(), chain.orElseThrow())
                .clientAuth(peers.isEmpty() ? ClientAuth.NONE : ClientAuth.REQUIRE);
        SslContextBuilder client = SslContextBuilder.forClient()
                .keyManager(key.get(), chain.get())
                .endpointIdentificationAlgorithm("HTTPS");
        authorities.ifPresent(trusted -> List.of(server, client).forEach(side -> side.trustManager(trusted)));
        try {
            return Optional.of(new Tls(
                    server.protocols(PROTOCOLS).build(),
                    client.protocols(PROTOCOLS).build(),
                    peers,
                    chain.get().get(0).getNotAfter().toInstant()));
        } catch (SSLException unusable) {
            throw new IllegalArgumentException(
                    Config.PID + ".cfg: tls.certificate: " + unusable.getMessage(), unusable);
        }
    }

    private static Path path(String text) {
        return ServerFolders.serverFolder().resolve(text);
    }

    /** It differs whenever one of the files has changed. */
    public static Object fingerprint(Config config) {
        return FILE_KEYS.stream()
                .flatMap(key -> config.optional(key, Tls::path).stream())
                .map(Folder::stamp)
                .toList();
    }

    /** RFC 5922 clause 7.1: a name is a DNS name or a SIP URI among the alternative names. An address counts too. */
    public boolean accepts(SSLSession session) {
        try {
            return peers.isEmpty()
                    || Stream.ofNullable(
                                    ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames())
                            .flatMap(Collection::stream)
                            .filter(name -> name.get(0) instanceof Integer type && NAME_TYPES.contains(type))
                            .map(name -> String.valueOf(name.get(1))
                                    .toLowerCase(Locale.ROOT)
                                    .replaceFirst("^sip:", ""))
                            .anyMatch(peers::contains);
        } catch (SSLPeerUnverifiedException | CertificateParsingException nameless) {
            return false;
        }
    }
}
