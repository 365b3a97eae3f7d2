package org.mcptt.toolkit.mcdata;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.api.procedure.BodyType;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;

/** A DATA PAYLOAD (TS 24.282 clause 15.1.4). One that is protected from end to end is one opaque item. */
public record DataPayload(List<Item> items) {
    public static final int OPAQUE = 0;
    public static final int TEXT = 1;
    public static final int ENHANCED_STATUS = 6;
    public static final BodyType<DataPayload> TYPE = new Binary();

    /** One payload. Its data is a part only so that it compares by content. */
    public record Item(int contentType, RawPart data) {
        public Item(int contentType, byte[] data) {
            this(contentType, new RawPart("application/octet-stream", data));
        }
    }

    public DataPayload {
        items = List.copyOf(items);
    }

    /** What the size limits count. */
    public int dataBytes() {
        return items.stream().mapToInt(item -> item.data().content().length).sum();
    }

    private static final class Binary implements BodyType<DataPayload> {
        private static final int DATA_PAYLOAD = 0x03;
        private static final int SECURITY_BITS = 0xC0;
        private static final int PAYLOAD = 0x78;
        private static final int MAX_ITEM_BYTES = 65_534;

        @Override
        public String contentType() {
            return "application/vnd.3gpp.mcdata-payload";
        }

        @Override
        public DataPayload decode(byte[] content) {
            if (content.length < 2 || (content[0] & 0xFF & ~SECURITY_BITS) != DATA_PAYLOAD) {
                throw new MalformedException("the mcdata-payload body is no DATA PAYLOAD");
            }
            if (content[0] != DATA_PAYLOAD) {
                return new DataPayload(List.of(new Item(OPAQUE, content)));
            }
            ByteBuffer in = ByteBuffer.wrap(content, 2, content.length - 2);
            List<Item> items = new ArrayList<>();
            while (in.hasRemaining()) {
                items.add(itemIn(in));
            }
            if (items.size() != (content[1] & 0xFF)) {
                throw new MalformedException("the mcdata-payload body does not have as many payloads as it says");
            }
            return new DataPayload(items);
        }

        private static Item itemIn(ByteBuffer in) {
            int length = in.remaining() > 3 && in.get() == PAYLOAD ? Short.toUnsignedInt(in.getShort()) : 0;
            if (length == 0 || length > in.remaining()) {
                throw new MalformedException("a payload in the mcdata-payload body is malformed");
            }
            int contentType = in.get() & 0xFF;
            byte[] data = new byte[length - 1];
            in.get(data);
            return new Item(contentType, data);
        }

        @Override
        public byte[] encode(DataPayload payload) {
            ByteBuffer out = ByteBuffer.allocate(2 + 4 * payload.items().size() + payload.dataBytes())
                    .put((byte) DATA_PAYLOAD)
                    .put((byte) payload.items().size());
            for (Item item : payload.items()) {
                byte[] data = item.data().content();
                if (data.length > MAX_ITEM_BYTES) {
                    throw new IllegalArgumentException("a payload may have " + MAX_ITEM_BYTES + " bytes");
                }
                out.put((byte) PAYLOAD)
                        .putShort((short) (data.length + 1))
                        .put((byte) item.contentType())
                        .put(data);
            }
            return out.array();
        }
    }
}
