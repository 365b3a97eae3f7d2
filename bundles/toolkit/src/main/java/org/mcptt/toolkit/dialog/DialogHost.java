package org.mcptt.toolkit.dialog;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** What the dialog layer needs from whatever runs it. No method may call back into the layer. */
public interface DialogHost {
    String newToken();

    /** For a request that awaits a response. */
    default Hop newHop(boolean local) {
        return new Hop(newToken(), local);
    }

    void send(Hop hop, SipRequest request);

    void cancel(Hop hop, SipRequest invite);

    void respond(Hop hop, SipResponse response);

    /** Starts a timer, or starts it again. */
    void startTimer(LegId leg, LegTimer timer, Duration after);

    void stopTimer(LegId leg, LegTimer timer);

    /** Queues an event for the owner of the legs. */
    void deliver(Event event);

    /** A leg is gone, and so are its timers. */
    void closed(LegId leg);

    /** Has the last word on each response, before it is first sent. */
    default SipResponse complete(Hop hop, SipRequest request, SipResponse response) {
        return response;
    }

    /** Whether the owner of a call's leg is given a REFER that comes in it. */
    default boolean takesRefer(LegId leg) {
        return false;
    }

    /**
     * Whether an offer that crosses one of ours is taken, since its sender will refuse ours and must not have to wait.
     */
    default boolean givesWayTo(LegId from, Body body) {
        return false;
    }

    /** The header field that answers a 401 or 407, if the request is to be sent again. */
    default Optional<Header> credentials(SipRequest request, SipResponse challenge) {
        return Optional.empty();
    }
}
