package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.Syntax;

/** Answers a core's digest challenge (RFC 3261 clause 22, RFC 8760). */
final class Digest {
    private static final Set<String> ALGORITHMS = Set.of("MD5", "SHA-256");

    private final String user;
    private final String password;

    Digest(String user, String password) {
        this.user = user;
        this.password = password;
    }

    /** Returns empty if the challenge cannot be answered, or if the password has been tried and was wrong. */
    Optional<Header> answer(SipRequest request, SipResponse refusal, String clientNonce) {
        boolean proxy = refusal.status() == 407;
        String field = proxy ? "Proxy-Authorization" : "Authorization";
        return refusal.headers().only(proxy ? "Proxy-Authenticate" : "WWW-Authenticate").all().stream()
                .map(Header::value)
                .filter(value -> value.regionMatches(true, 0, "Digest ", 0, 7))
                .map(value -> Parameters.parse(String.join(";", Syntax.split(value.substring(7), ','))))
                .filter(challenge -> ALGORITHMS.contains(algorithmOf(challenge)))
                .filter(challenge -> request.headers().first(field).isEmpty()
                        || (request.sequence() < 4
                                && challenge.get("stale").orElse("").equalsIgnoreCase("true")))
                .findFirst()
                .map(challenge -> new Header(field, credentials(request, challenge, clientNonce)));
    }

    private static String algorithmOf(Parameters challenge) {
        return challenge.get("algorithm").orElse("MD5").toUpperCase(Locale.ROOT);
    }

    private String credentials(SipRequest request, Parameters challenge, String clientNonce) {
        String algorithm = algorithmOf(challenge);
        String realm = challenge.get("realm").orElse("");
        String nonce = challenge.get("nonce").orElse("");
        boolean counted = Syntax.split(challenge.get("qop").orElse(""), ',').contains("auth");
        String response = hash(
                algorithm,
                hash(algorithm, user, realm, password),
                counted ? nonce + ":00000001:" + clientNonce + ":auth" : nonce,
                hash(algorithm, request.method(), request.uri().toString()));
        return "Digest username=" + Syntax.quote(user) + ", realm=" + Syntax.quote(realm) + ", nonce="
                + Syntax.quote(nonce)
                + ", uri=\"" + request.uri() + "\", algorithm=" + algorithm + ", response=\"" + response + '"'
                + (counted ? ", qop=auth, nc=00000001, cnonce=\"" + clientNonce + '"' : "")
                + challenge
                        .get("opaque")
                        .map(opaque -> ", opaque=" + Syntax.quote(opaque))
                        .orElse("");
    }

    private static String hash(String algorithm, String... parts) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance(algorithm)
                            .digest(String.join(":", parts).getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException missing) {
            throw new IllegalStateException("every JDK has " + algorithm, missing);
        }
    }
}
