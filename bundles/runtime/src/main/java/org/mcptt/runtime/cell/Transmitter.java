package org.mcptt.runtime.cell;

import java.util.Optional;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.context.EventContext;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.dialog.Hop;

/** Sends what cells send. */
public interface Transmitter {
    void emit(Key sender, Output output);

    /** A new transaction, for a request that awaits a response. */
    Hop newHop(boolean local);

    /**
     * Every response passes here once, with the key that made it and the context that it was made in, where there are
     * such.
     */
    SipResponse complete(
            Hop hop,
            SipRequest request,
            SipResponse response,
            Optional<Key> key,
            Optional<? extends EventContext> context);
}
