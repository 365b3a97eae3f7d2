package org.mcptt.api.function;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** One thing that happens to a user or a group. */
public sealed interface Event {
    /** One that concerns a leg which exists already. */
    sealed interface OnLeg extends Event {
        LegId leg();
    }

    /** A request outside any dialog. It must be answered, now or in a later event.
     *
     * @param path what follows {@code mcptt:} in the endpoint that the routes gave it to
     */
    record InitialRequest(RequestId id, RequestClass kind, SipRequest request, String path, Origin origin)
            implements Event {
        public InitialRequest(RequestId id, RequestClass kind, SipRequest request) {
            this(id, kind, request, kind.path(), Origin.CORE);
        }

        public InitialRequest(RequestId id, String path, SipRequest request, Origin origin) {
            this(id, RequestClass.at(path), request, path, origin);
        }
    }

    /** A request in a dialog, other than BYE, ACK and a bare session refresh. It must be answered. */
    record InDialogRequest(RequestId id, SipRequest request) implements OnLeg {
        @Override
        public LegId leg() {
            return id.leg();
        }
    }

    /**
     * A response other than 100. The 2xx of an INVITE has been acknowledged.
     *
     * @param initial whether the request opened the leg
     * @param cause what was given when the request was sent
     */
    record Response(LegId leg, SipRequest request, SipResponse response, boolean initial, Optional<RequestId> cause)
            implements OnLeg {}

    /** The peer described its media in an ACK, or in its answer to a session refresh. */
    record LateAnswer(LegId leg, Sdp sdp) implements OnLeg {}

    /** A dialog is over, or never came to be. It is told once for each leg that the function did not end itself. */
    record LegEnded(LegId leg, String why) implements OnLeg {}

    /** A timer has run out. */
    record TimerExpired(String name) implements Event {
        /**
         * Timers of one kind may be told apart by what follows a colon. This is the name up to and including that
         * colon.
         */
        public String kind() {
            int colon = name.indexOf(':');
            return colon < 0 ? name : name.substring(0, colon + 1);
        }
    }

    /** A floor control message has arrived. */
    record FloorPacket(LegId leg, FloorMessage message) implements OnLeg {}

    /** A message of pre-established session call control has arrived. */
    record CallControlPacket(LegId leg, CallControlMessage message) implements OnLeg {}

    /** Voice has begun to arrive. */
    record Voice(LegId leg) implements OnLeg {}

    /** A subscription to the key's conference event package has begun or ended. */
    record SubscribersChanged() implements Event {}

    /** A user's affiliation to a constituent group has changed, from one set of clients to another. */
    record AffiliationChanged(McpttId user, Set<ClientId> before, Set<ClientId> after) implements Event {}

    /** The key's documents may have changed, or its state has just been read from the store. */
    record Review() implements Event {}
}
