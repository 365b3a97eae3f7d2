package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.util.BigIntegers;
import org.mcptt.api.id.McpttId;

/** Makes and opens the messages that carry a private call key (TS 24.379 clause 11.1.1.2.2.1), within one KMS. */
public final class MikeySakke {
    private static final long NTP_EPOCH_TO_UNIX = 2_208_988_800L;
    private static final long MAX_AGE_SECONDS = 300;
    private static final int PCK_PURPOSE = 1;
    private static final int PURPOSE_SHIFT = 28;
    private static final HexFormat HEX = HexFormat.of();

    /** A new key, and the I_MESSAGE that holds it, in base 64. */
    public record Sealed(CallKey key, String message) {}

    private final McpttId user;
    private final KeyMaterial keys;
    private final Sakke sakke;
    private final Eccsi eccsi;
    private final SecureRandom random = new SecureRandom();

    public MikeySakke(McpttId user, KeyMaterial keys) {
        this.user = user;
        this.keys = keys;
        sakke = new Sakke(HEX.parseHex(keys.encryptionKey()));
        eccsi = new Eccsi(HEX.parseHex(keys.authenticationKey()));
    }

    /** The identifier that a user's keys belong to at a time (TS 33.180 clause F.2.1). */
    public static byte[] uid(String uri, String kmsUri, long periodSeconds, long periodOffset, Instant time) {
        long period = (time.getEpochSecond() + NTP_EPOCH_TO_UNIX - periodOffset) / periodSeconds;
        ByteArrayOutputStream input = new ByteArrayOutputStream();
        input.write(0);
        Stream.concat(
                        Stream.of("MIKEY-SAKKE-UID", uri, kmsUri).map(text -> text.getBytes(UTF_8)),
                        Stream.of(periodSeconds, periodOffset, period)
                                .map(BigInteger::valueOf)
                                .map(BigIntegers::asUnsignedByteArray))
                .forEach(parameter -> {
                    input.writeBytes(parameter);
                    input.write(parameter.length >> 8);
                    input.write(parameter.length);
                });
        return Sakke.sha256(input.toByteArray());
    }

    private byte[] uidOf(String uri, Instant time) {
        return uid(uri, keys.kmsUri(), keys.periodSeconds(), keys.periodOffset(), time);
    }

    /**
     * Steps 2 to 7. It throws {@link IllegalArgumentException} if the key material is not this user's for this time.
     */
    public Sealed seal(McpttId callee, Instant now) {
        byte[] secret = randomBytes();
        int id = (PCK_PURPOSE << PURPOSE_SHIFT) | random.nextInt(1 << PURPOSE_SHIFT);
        byte[] signed = new KeyMessage(
                        id,
                        now.getEpochSecond() + NTP_EPOCH_TO_UNIX,
                        Map.of(
                                KeyMessage.INITIATOR, user.uri(),
                                KeyMessage.RESPONDER, callee.uri(),
                                KeyMessage.INITIATORS_KMS, keys.kmsUri(),
                                KeyMessage.RESPONDERS_KMS, keys.kmsUri()),
                        ByteBuffer.wrap(sakke.encapsulate(secret, uidOf(callee.uri(), now))))
                .signedPart(randomBytes());
        byte[] signature = eccsi.sign(
                signed,
                uidOf(user.uri(), now),
                HEX.parseHex(keys.signingKey()),
                HEX.parseHex(keys.validationToken()),
                random);
        byte[] whole = ByteBuffer.allocate(signed.length + signature.length)
                .put(signed)
                .put(signature)
                .array();
        return new Sealed(
                new CallKey(id, HEX.formatHex(secret)), Base64.getEncoder().encodeToString(whole));
    }

    private byte[] randomBytes() {
        byte[] bytes = new byte[Sakke.SECRET_BYTES];
        random.nextBytes(bytes);
        return bytes;
    }

    /**
     * Returns the key in a message, if the message is recent, signed by the caller and meant for this user.
     *
     * @param caller absent for an anonymous caller, whose message must be signed by the user that it names
     */
    public Optional<CallKey> open(String message, Optional<McpttId> caller, Instant now) {
        try {
            byte[] whole = Base64.getDecoder().decode(message);
            byte[] signed = Arrays.copyOf(whole, Math.max(0, whole.length - Eccsi.SIGNATURE_BYTES));
            KeyMessage read = KeyMessage.read(signed);
            String sender = read.identities().getOrDefault(KeyMessage.INITIATOR, "");
            // NTP seconds wrap in 2036, and so does this difference.
            int age = (int) (now.getEpochSecond() + NTP_EPOCH_TO_UNIX - read.ntpSeconds());
            Instant made = now.minusSeconds(age);
            if (read.keyId() >>> PURPOSE_SHIFT != PCK_PURPOSE
                    || Math.abs((long) age) > MAX_AGE_SECONDS
                    || !caller.map(new McpttId(sender)::equals).orElse(true)
                    || !eccsi.verify(
                            signed, uidOf(sender, made), Arrays.copyOfRange(whole, signed.length, whole.length))) {
                return Optional.empty();
            }
            byte[] data = new byte[read.encapsulated().remaining()];
            read.encapsulated().get(data);
            return sakke.extract(data, uidOf(user.uri(), made), HEX.parseHex(keys.decryptKey()))
                    .map(secret -> new CallKey(read.keyId(), HEX.formatHex(secret)));
        } catch (RuntimeException broken) {
            // Bouncy Castle throws several kinds of exception on crafted numbers. Each means an invalid message.
            return Optional.empty();
        }
    }
}
