package org.mcptt.api.state;

import java.util.Optional;
import org.mcptt.api.sip.RawPart;

/**
 * A procedure's own state, as the runtime holds it.
 *
 * @param durable the part that is stored, if there is any
 */
public record EncodedSlice(int version, Optional<RawPart> whole, Optional<RawPart> durable) implements KeyState {
    public static final EncodedSlice EMPTY = new EncodedSlice(0, Optional.empty(), Optional.empty());

    public static RawPart partOf(byte[] bytes) {
        return new RawPart("application/octet-stream", bytes);
    }

    @Override
    public boolean isEmpty() {
        return whole.isEmpty();
    }
}
