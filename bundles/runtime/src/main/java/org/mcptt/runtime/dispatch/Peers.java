package org.mcptt.runtime.dispatch;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.dialog.Hop;

/** Passes SIP messages to the other members of a cluster. A single server has none. */
public interface Peers {
    /** This member's name. */
    String self();

    /** Why this member takes no requests, if it takes none. */
    Optional<String> refusal();

    /**
     * Names the leg that an initial request is to make, and remembers it for a CANCEL. The name says which shard has
     * its key.
     */
    LegId assignLeg(Hop hop, SipRequest request, Key key);

    LegId legOfInvite(String transaction);

    /** Takes a message to the member that runs its cell. */
    void send(Inbound inbound, Optional<DeliveryTerms> terms);

    /** Has the member whose transport received a request send the response. */
    CompletableFuture<?> respond(Hop.Gate gate, String transaction, SipResponse response);

    /** Has the member whose transport sent an INVITE cancel it. */
    CompletableFuture<?> cancel(Hop.Gate gate, String transaction);
}
