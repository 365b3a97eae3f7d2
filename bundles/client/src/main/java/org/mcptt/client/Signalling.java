package org.mcptt.client;

import java.util.concurrent.CompletableFuture;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.sip.SipResponse;

/**
 * How one call is signalled: in a dialog of its own, or on a pre-established session. It runs on the fleet's thread.
 */
interface Signalling {
    void accept();

    void decline();

    void leave();

    /** Sends a re-INVITE with these indications. */
    void indicate(McpttInfo indications, CompletableFuture<SipResponse> outcome);
}
