package org.mcptt.runtime;

import java.util.Optional;
import org.mcptt.api.id.LegId;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.dialog.Hop;

/** A message that has been screened and classified, on its way to its cell. */
sealed interface Letter {
    LegId leg();

    SipMessage message();

    /** A request outside any dialog. */
    record Initial(Key key, RequestClass kind, Origin origin, Optional<String> partner, Hop hop, SipRequest message)
            implements Letter {
        @Override
        public LegId leg() {
            return new LegId(hop.transaction());
        }
    }

    /** A request with our tag. */
    record InDialog(LegId leg, Hop hop, SipRequest message) implements Letter {}

    /** The CANCEL of an INVITE. */
    record Cancel(LegId leg, SipRequest message) implements Letter {}

    /** A response. */
    record Response(LegId leg, boolean local, SipResponse message) implements Letter {}
}
