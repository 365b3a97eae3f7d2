package org.mcptt.runtime.cell;

import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.dialog.Hop;

/** A message that a cell sends. */
public sealed interface Output {
    Hop hop();

    /** A request. */
    record Request(Hop hop, SipRequest request) implements Output {}

    /** The CANCEL of an INVITE. */
    record Cancel(Hop hop, SipRequest invite) implements Output {}

    /** A response. */
    record Response(Hop hop, SipResponse response) implements Output {}
}
