package org.mcptt.runtime.dispatch;

import java.util.Optional;
import org.mcptt.api.id.LegId;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.dialog.Hop;

/** A message that has been screened and classified, on its way to its cell. */
public sealed interface Inbound {
    LegId leg();

    SipMessage message();

    /**
     * A request outside any dialog. Its endpoint is in the hop; the kind is for members of a cluster that run an
     * earlier release.
     */
    record Initial(Key key, RequestClass kind, Origin origin, Optional<String> partner, Hop hop, SipRequest message)
            implements Inbound {
        @Override
        public LegId leg() {
            return new LegId(hop.transaction());
        }
    }

    /** A request with our tag. */
    record InDialog(LegId leg, Hop hop, SipRequest message) implements Inbound {}

    /** The CANCEL of an INVITE. */
    record Cancel(LegId leg, SipRequest message) implements Inbound {}

    /** A response. */
    record Response(LegId leg, boolean local, SipResponse message) implements Inbound {}
}
