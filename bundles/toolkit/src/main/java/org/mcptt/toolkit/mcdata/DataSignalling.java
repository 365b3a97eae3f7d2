package org.mcptt.toolkit.mcdata;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.UUID;
import java.util.stream.Stream;
import org.mcptt.api.procedure.BodyType;
import org.mcptt.api.sip.MalformedException;

/**
 * An SDS SIGNALLING PAYLOAD or an SDS NOTIFICATION (TS 24.282 clauses 15.1.2 and 15.1.5).
 *
 * @param disposition for a message, the notifications that its sender asks for, or 0. For a notification, what it reports
 */
public record DataSignalling(boolean notification, int disposition, Instant time, UUID conversation, UUID message) {
    public static final int ASK_DELIVERY = 1;

    public static final int UNDELIVERED = 1;
    public static final int DELIVERED = 2;
    public static final int READ = 3;
    public static final int DELIVERED_AND_READ = 4;
    public static final int PREVENTED = 5;
    public static final BodyType<DataSignalling> TYPE = new Binary();

    /** Whether no other notification is to follow one of this kind, for this message. */
    public boolean isSettledBy(int reported) {
        return reported != UNDELIVERED && (reported != DELIVERED || disposition == ASK_DELIVERY);
    }

    /** Of the optional elements, it reads only the disposition that is asked for. */
    private static final class Binary implements BodyType<DataSignalling> {
        private static final int MESSAGE = 0x01;
        private static final int NOTIFICATION = 0x05;
        private static final int IN_REPLY_TO = 0x21;
        private static final int APPLICATION = 0x22;
        private static final int ASKED = 0x80;
        private static final int AUTHENTICATED = 0x80;

        @Override
        public String contentType() {
            return "application/vnd.3gpp.mcdata-signalling";
        }

        @Override
        public DataSignalling decode(byte[] content) {
            try {
                ByteBuffer in = ByteBuffer.wrap(content);
                int type = in.get() & 0xFF & ~AUTHENTICATED;
                if (type != MESSAGE && type != NOTIFICATION) {
                    throw new MalformedException(
                            "the mcdata-signalling body is no unprotected SDS message or notification");
                }
                int reported = type == NOTIFICATION ? in.get() : 0;
                if (type == NOTIFICATION && (reported < UNDELIVERED || reported > PREVENTED)) {
                    throw new MalformedException("the disposition is unknown");
                }
                Instant time = Instant.ofEpochSecond((in.get() & 0xFFL) << 32 | Integer.toUnsignedLong(in.getInt()));
                UUID conversation = new UUID(in.getLong(), in.getLong());
                UUID message = new UUID(in.getLong(), in.getLong());
                return new DataSignalling(
                        type == NOTIFICATION,
                        type == NOTIFICATION ? reported : askedIn(in),
                        time,
                        conversation,
                        message);
            } catch (BufferUnderflowException cut) {
                throw new MalformedException("the mcdata-signalling body is cut short");
            }
        }

        private static int askedIn(ByteBuffer in) {
            while (in.hasRemaining()) {
                int element = in.get() & 0xFF;
                if ((element & 0xF0) == ASKED) {
                    return element & 0x03;
                }
                if (element != IN_REPLY_TO && element != APPLICATION) {
                    // The other elements come after the one that is sought.
                    return 0;
                }
                in.get(new byte[element == IN_REPLY_TO ? 16 : 1]);
            }
            return 0;
        }

        @Override
        public byte[] encode(DataSignalling given) {
            ByteBuffer out = ByteBuffer.allocate(39).put((byte) (given.notification() ? NOTIFICATION : MESSAGE));
            if (given.notification()) {
                out.put((byte) given.disposition());
            }
            out.put((byte) (given.time().getEpochSecond() >> 32))
                    .putInt((int) given.time().getEpochSecond());
            Stream.of(given.conversation(), given.message())
                    .forEach(id -> out.putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits()));
            if (!given.notification() && given.disposition() != 0) {
                out.put((byte) (ASKED | given.disposition()));
            }
            return Arrays.copyOf(out.array(), out.position());
        }
    }
}
