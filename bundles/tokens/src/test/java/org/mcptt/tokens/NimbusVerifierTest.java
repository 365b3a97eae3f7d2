package org.mcptt.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.McpttId;

/** Real tokens, against a key set served over HTTP on loopback. */
@Tag("sockets")
class NimbusVerifierTest {
    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    private static final Lookup<McpttId> ANN = Lookup.found(new McpttId("sip:ann@example.org"));
    private static RSAKey key;
    private static ECKey nextKey;

    private final NimbusVerifier verifier = new NimbusVerifier();
    private final AtomicInteger fetches = new AtomicInteger();
    private volatile JWKSet published;
    private HttpServer server;

    @BeforeAll
    static void makeKeys() throws JOSEException {
        key = new RSAKeyGenerator(2048).keyID("first").generate();
        nextKey = new ECKeyGenerator(Curve.P_256).keyID("next").generate();
    }

    @BeforeEach
    void serveKeys() throws IOException {
        published = new JWKSet(key);
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/jwks", exchange -> {
            fetches.incrementAndGet();
            byte[] body = String.valueOf(published).getBytes(UTF_8);
            exchange.sendResponseHeaders(published == null ? 503 : 200, body.length);
            try (OutputStream out = exchange.getResponseBody()) {
                out.write(body);
            }
        });
        server.start();
        configure("http://127.0.0.1:" + server.getAddress().getPort() + "/jwks");
    }

    private void configure(String jwks) {
        verifier.configure(Map.of("token.issuer", "idms", "token.audience", "server", "token.jwks", jwks));
    }

    @AfterEach
    void stop() {
        verifier.stop();
        server.stop(0);
    }

    private static JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer("idms")
                .audience(List.of("other", "server"))
                .expirationTime(Date.from(NOW.plusSeconds(60)))
                .claim("scope", "openid 3gpp:mc:ptt_service")
                .claim("mcptt_id", "sip:ann@example.org");
    }

    private static String signed(JWTClaimsSet.Builder claims, JWSAlgorithm algorithm, String keyId, JWSSigner signer)
            throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(algorithm)
                        .type(new JOSEObjectType("at+jwt"))
                        .keyID(keyId)
                        .build(),
                claims.build());
        token.sign(signer);
        return token.serialize();
    }

    private static String signed(JWTClaimsSet.Builder claims) throws JOSEException {
        return signed(claims, JWSAlgorithm.RS256, "first", new RSASSASigner(key));
    }

    /** As the runtime does: it waits for the fetch, and asks again. */
    private Lookup<McpttId> verify(String token) {
        try {
            return verifier.verify(token, NOW);
        } catch (NotYetException waiting) {
            waiting.arrival().toCompletableFuture().join();
            return verifier.verify(token, NOW);
        }
    }

    @Test
    void goodTokensPassOnKeysThatAreFetchedOnce() throws JOSEException {
        assertThat(verify(signed(claims()))).isEqualTo(ANN);
        assertThat(verify(signed(claims().claim("scope", List.of("3gpp:mc:ptt_service")))))
                .isEqualTo(ANN);
        assertThat(fetches).hasValue(1);
    }

    static Stream<String> bad() throws JOSEException {
        String good = signed(claims());
        String other = signed(claims().claim("mcptt_id", "sip:chief@example.org"));
        return Stream.of(
                signed(claims().issuer("elsewhere")),
                signed(claims().audience("other")),
                signed(claims().audience((String) null)),
                signed(claims().expirationTime(Date.from(NOW.minusSeconds(5)))),
                signed(claims().expirationTime(null)),
                signed(claims().notBeforeTime(Date.from(NOW.plusSeconds(30)))),
                signed(claims().claim("scope", "3gpp:mc:ptt_service_admin")),
                signed(claims().claim("scope", null)),
                signed(claims().claim("mcptt_id", null)),
                signed(claims().claim("mcptt_id", "ann")),
                new PlainJWT(claims().build()).serialize(),
                "rubbish",
                "a.b.c",
                good + "A".repeat(20_000),
                other.substring(0, other.lastIndexOf('.')) + good.substring(good.lastIndexOf('.')),
                signed(
                        claims(),
                        JWSAlgorithm.HS256,
                        "first",
                        new MACSigner(key.toRSAPublicKey().getEncoded())),
                signed(claims(), JWSAlgorithm.ES256, "next", new ECDSASigner(nextKey)));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("bad")
    void aTokenThatIsWrongInAnyWayIsRefused(String token) {
        assertThat(verify(token).isMissing()).isTrue();
    }

    @Test
    void aRotatedKeyIsFetchedAndTheWithdrawnOneStopsWorking() throws JOSEException {
        String old = signed(claims());
        String rotated = signed(claims(), JWSAlgorithm.ES256, "next", new ECDSASigner(nextKey));
        assertThat(verify(old)).isEqualTo(ANN);

        published = new JWKSet(nextKey);

        await().until(() -> verify(rotated).equals(ANN));
        assertThat(verify(old).isMissing()).isTrue();
    }

    @Test
    void inAnOutageKnownKeysServeAndAnUnknownOneIsNotCalledForged() throws JOSEException {
        String unknown = signed(claims(), JWSAlgorithm.ES256, "next", new ECDSASigner(nextKey));
        verify(signed(claims()));

        published = null;

        await().until(() -> verify(unknown).unavailable());
        assertThat(verify(signed(claims()))).isEqualTo(ANN);
        assertThat(verifier.complaints()).singleElement().asString().contains("token.jwks", "503");
    }

    @Test
    void keysThatArriveDuringACheckCountForIt(@TempDir Path folder) throws IOException, JOSEException {
        String token = signed(claims());
        String keys = new JWKSet(key.toPublicJWK()).toString();
        for (int i = 0; i < 200; i++) {
            configure(Files.writeString(folder.resolve(i + ".json"), keys).toString());

            assertThat(verify(token)).as("round %d", i).isEqualTo(ANN);
        }
    }

    @Test
    void keysMayComeFromAFileAndHalfAConfigurationIsNamed(@TempDir Path folder) throws IOException, JOSEException {
        configure(Files.writeString(folder.resolve("jwks.json"), new JWKSet(key).toString())
                .toString());
        verifier.configure(Map.of("token.issuer", "idms"));

        assertThat(verify(signed(claims()))).isEqualTo(ANN);
        assertThat(verifier.complaints()).singleElement().asString().contains("must be set together");
    }

    @Test
    void aTokenNeedsNoAudienceUnlessOneIsSet() throws JOSEException {
        verifier.configure(Map.of(
                "token.issuer",
                "idms",
                "token.jwks",
                "http://127.0.0.1:" + server.getAddress().getPort() + "/jwks"));

        assertThat(verify(signed(claims().audience((String) null)))).isEqualTo(ANN);
    }
}
