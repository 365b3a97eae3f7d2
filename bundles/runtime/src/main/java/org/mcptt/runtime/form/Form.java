package org.mcptt.runtime.form;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** How the values of one type are written and read. */
interface Form {
    void write(Sink out, @Nullable Object value);

    @Nullable
    Object read(ByteBuffer in);
}
