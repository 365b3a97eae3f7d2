package org.mcptt.toolkit.mcptt;

import org.mcptt.api.sip.SipResponse;

/** What a procedure may say about session timers. The dialog layer does the rest. */
public final class SessionRefresh {
    public static final long DEFAULT_SECONDS = 1800;

    private SessionRefresh() {}

    /**
     * Marks a 2xx to an INVITE: if the request has left the choice to us, we refresh the session (RFC 4028 clause 9).
     */
    public static SipResponse preferringToRefresh(SipResponse response) {
        return response.with("Session-Expires", DEFAULT_SECONDS + ";refresher=uas");
    }
}
