package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * The wire form of a MIKEY-SAKKE I_MESSAGE (RFC 3830 clause 6, RFC 6509 clause 4), up to the bytes of its signature.
 *
 * @param ntpSeconds its timestamp
 * @param identities by role (RFC 6043 clause 6.6)
 */
record KeyMessage(int keyId, long ntpSeconds, Map<Integer, String> identities, ByteBuffer encapsulated) {
    static final int INITIATOR = 1;
    static final int RESPONDER = 2;
    static final int INITIATORS_KMS = 6;
    static final int RESPONDERS_KMS = 7;

    private static final int SIGN = 4;
    private static final int TIMESTAMP = 5;
    private static final int POLICY = 10;
    private static final int RAND = 11;
    private static final int IDENTITY = 14;
    private static final int EXTENSION = 21;
    private static final int SAKKE = 26;

    private static final int VERSION_AND_TYPE = 0x011A;
    private static final int PRF_HMAC_SHA_256 = 1;
    private static final int SRTP_MAP = 0;
    private static final int EMPTY_MAP = 1;
    private static final int URI_TYPE = 1;
    /** Parameter set 1, and identifiers that are the hashed UIDs of TS 33.180. */
    private static final int SAKKE_SCHEME = 0x0102;

    private static final int ECCSI_SIGNATURE = 0x2000 | Eccsi.SIGNATURE_BYTES;

    /** The bytes that the signature covers. The signature is appended to them. */
    byte[] signedPart(byte[] rand) {
        ByteBuffer out = ByteBuffer.allocate(8192);
        out.putShort((short) VERSION_AND_TYPE).put((byte) TIMESTAMP).put((byte) PRF_HMAC_SHA_256);
        out.putInt(keyId).putShort((short) EMPTY_MAP);
        out.put((byte) RAND).put((byte) 0).putLong(ntpSeconds << 32);
        out.put((byte) IDENTITY).put((byte) rand.length).put(rand);
        int left = identities.size();
        for (Map.Entry<Integer, String> identity : new TreeMap<>(identities).entrySet()) {
            byte[] uri = identity.getValue().getBytes(UTF_8);
            out.put((byte) (--left > 0 ? IDENTITY : SAKKE))
                    .put(identity.getKey().byteValue())
                    .put((byte) URI_TYPE);
            out.putShort((short) uri.length).put(uri);
        }
        out.put((byte) SIGN)
                .putShort((short) SAKKE_SCHEME)
                .putShort((short) encapsulated.remaining())
                .put(encapsulated.duplicate());
        out.putShort((short) ECCSI_SIGNATURE);
        return Arrays.copyOf(out.array(), out.position());
    }

    /**
     * It throws {@link IllegalArgumentException} or {@link BufferUnderflowException} if the bytes are no such message.
     */
    static KeyMessage read(byte[] signedPart) {
        ByteBuffer in = ByteBuffer.wrap(signedPart);
        require(in.getShort() == VERSION_AND_TYPE);
        int next = in.get();
        in.get();
        int keyId = in.getInt();
        skipCryptoSessions(in);
        long seconds = 0;
        Map<Integer, String> identities = new HashMap<>();
        ByteBuffer encapsulated = ByteBuffer.allocate(0);
        while (next != SIGN) {
            int payload = next;
            next = in.get();
            switch (payload) {
                case TIMESTAMP -> seconds = take(in, 9).getLong(1) >>> 32;
                case RAND -> take(in, Byte.toUnsignedInt(in.get()));
                case IDENTITY ->
                    identities.put(
                            (int) take(in, 2).get(0), UTF_8.decode(sized(in, 0)).toString());
                case POLICY -> sized(in, 2);
                case EXTENSION -> sized(in, 1);
                default -> {
                    require(payload == SAKKE && in.getShort() == SAKKE_SCHEME);
                    encapsulated = sized(in, 0);
                }
            }
        }
        require(in.getShort() == ECCSI_SIGNATURE && !in.hasRemaining());
        return new KeyMessage(keyId, seconds, identities, encapsulated);
    }

    /** RFC 3830 clause 6.1.1 and RFC 6043 clause 6.1.1. */
    private static void skipCryptoSessions(ByteBuffer in) {
        int count = Byte.toUnsignedInt(in.get());
        int map = in.get();
        for (int i = 0; i < count && map != EMPTY_MAP; i++) {
            if (map == SRTP_MAP) {
                take(in, 9);
            } else {
                sized(in, take(in, 3).get(2) & 0x7F);
                take(in, Byte.toUnsignedInt(in.get()));
            }
        }
    }

    /** Skips some bytes, and then reads a value that is preceded by its two-byte length. */
    private static ByteBuffer sized(ByteBuffer in, int skipped) {
        take(in, skipped);
        return take(in, Short.toUnsignedInt(in.getShort()));
    }

    private static ByteBuffer take(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return ByteBuffer.wrap(bytes);
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new IllegalArgumentException("not a MIKEY-SAKKE I_MESSAGE");
        }
    }
}
