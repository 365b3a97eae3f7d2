package org.mcptt.tokens;

import com.nimbusds.jose.jwk.JWKSet;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.util.Optional;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.ServerFolders;
import org.mcptt.toolkit.files.TextFiles;

/**
 * The {@code token.*} keys.
 *
 * @param keys a URL, or a file that may be relative to the server's folder
 */
record Issuer(String name, Optional<String> audience, String keys, Duration refresh) {
    private static final int TIMEOUT_MILLIS = 2000;
    private static final int MAX_BYTES = 1 << 20;

    /** Returns empty if no token key is set, in which case no token is accepted. */
    static Optional<Issuer> from(Config config) {
        Optional<String> name = config.optional("token.issuer", text -> text);
        Optional<String> audience = config.optional("token.audience", text -> text);
        Optional<String> keys = config.optional("token.jwks", text -> text);
        Duration refresh = Duration.ofSeconds(config.number("token.refresh-seconds", 60, 1, 86_400));
        if (name.or(() -> audience).or(() -> keys).isEmpty()) {
            return Optional.empty();
        }
        if (name.isEmpty() || keys.isEmpty()) {
            throw new IllegalArgumentException(Config.PID + ".cfg: token.issuer and token.jwks must be set together");
        }
        return Optional.of(new Issuer(name.get(), audience, keys.get(), refresh));
    }

    boolean hasRemoteKeys() {
        return keys.matches("(?i)https?:.*");
    }

    /** Blocks while the keys are read. */
    JWKSet fetchKeys() throws IOException, ParseException {
        if (hasRemoteKeys()) {
            return JWKSet.load(URI.create(keys).toURL(), TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES)
                    .toPublicJWKSet();
        }
        Path file = ServerFolders.serverFolder().resolve(keys.replaceFirst("^file:(//)?", ""));
        return JWKSet.parse(TextFiles.decode(TextFiles.bytes(file, keys), keys)).toPublicJWKSet();
    }
}
