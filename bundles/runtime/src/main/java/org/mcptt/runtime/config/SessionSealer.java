package org.mcptt.runtime.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.mcptt.api.function.Settings;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.mcptt.Tokens;

/**
 * Maps session identities (TS 24.379 clause 4.5) by sealing one inside the other. A table would need to know when a
 * call ends, which a participating function whose users have all left never learns.
 */
public final class SessionSealer {
    private static final Pattern SEALED = Pattern.compile("[\\w-]{17,}");

    private static final int TAG_BYTES = 12;

    private static final int MAX_RECENT = 10_000;

    private record Sealing(SessionIdentity controlling, SipUri participating) {}

    private final Map<Sealing, SessionIdentity> recent = new ConcurrentHashMap<>();
    private final SecretKeySpec signingKey;
    private final SecretKeySpec hidingKey;

    /** The members of a cluster share the secret. A single server's lasts as long as its calls. */
    public SessionSealer(Optional<String> shared) {
        String secret = shared.orElseGet(() -> Tokens.next() + Tokens.next() + Tokens.next());
        signingKey = new SecretKeySpec(ClusterSettings.derive(secret, "signing"), "HmacSHA256");
        hidingKey = new SecretKeySpec(ClusterSettings.derive(secret, "hiding"), "AES");
    }

    /** The same identity always gives the same result, so every user of a call sees one identity. */
    public SessionIdentity seal(SessionIdentity controlling, Settings settings) {
        if (recent.size() > MAX_RECENT) {
            recent.clear();
        }
        return recent.computeIfAbsent(
                new Sealing(controlling, settings.contact(ServiceIdentity.PARTICIPATING)),
                unknown -> sealAfresh(controlling, settings));
    }

    private SessionIdentity sealAfresh(SessionIdentity controlling, Settings settings) {
        boolean ours = controlling.uri().bare().equals(settings.contact(ServiceIdentity.CONTROLLING));
        byte[] plain = (ours ? controlling.token() : controlling.toString()).getBytes(UTF_8);
        byte[] tag = tag(plain);
        byte[] sealed = ByteBuffer.allocate(TAG_BYTES + plain.length)
                .put(tag)
                .put(crypt(tag, plain))
                .array();
        return SessionIdentity.at(
                settings.contact(ServiceIdentity.PARTICIPATING),
                Base64.getUrlEncoder().withoutPadding().encodeToString(sealed));
    }

    public Optional<SessionIdentity> open(SessionIdentity participating, Settings settings) {
        String token = participating.token();
        if (!SEALED.matcher(token).matches() || token.length() % 4 == 1) {
            return Optional.empty();
        }
        byte[] sealed = Base64.getUrlDecoder().decode(token);
        byte[] tag = Arrays.copyOf(sealed, TAG_BYTES);
        byte[] plain = crypt(tag, Arrays.copyOfRange(sealed, TAG_BYTES, sealed.length));
        if (!MessageDigest.isEqual(tag, tag(plain))) {
            return Optional.empty();
        }
        String text = new String(plain, UTF_8);
        return Optional.of(SipUri.tryParse(text)
                .map(SessionIdentity::new)
                .orElseGet(() -> SessionIdentity.at(settings.contact(ServiceIdentity.CONTROLLING), text)));
    }

    private byte[] tag(byte[] plain) {
        try {
            Mac mac = Mac.getInstance(signingKey.getAlgorithm());
            mac.init(signingKey);
            return Arrays.copyOf(mac.doFinal(plain), TAG_BYTES);
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException("every JDK has HMAC-SHA-256", missing);
        }
    }

    /** The tag doubles as the initial counter, as in synthetic-IV modes. */
    private byte[] crypt(byte[] tag, byte[] text) {
        try {
            Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, hidingKey, new IvParameterSpec(Arrays.copyOf(tag, 16)));
            return cipher.doFinal(text);
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException("every JDK has AES", missing);
        }
    }
}
