package org.mcptt.testkit;

import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** A request from the server, as a phone has it. */
public final class Delivery {
    public final SipRequest request;
    public boolean cancelled;
    public boolean answersCancel = true;

    private final FakeWire wire;
    private final VirtualTime time;
    private boolean proceeding;
    private boolean finished;

    public Delivery(SipRequest request, FakeWire wire, VirtualTime time) {
        this.request = request;
        this.wire = wire;
        this.time = time;
    }

    public String header(String name) {
        return String.join(", ", request.headers().values(name));
    }

    public String body() {
        return Texts.of(request);
    }

    /** Responds without letting the server run. */
    public void post(SipResponse response, String tag) {
        proceeding = true;
        finished |= response.isFinal();
        wire.listener.onResponse(response.answering(request, tag));
    }

    public void reply(SipResponse response) {
        post(response, "callee");
        time.settle();
    }

    public void timeOut() {
        if (!finished && !(proceeding && request.is("INVITE"))) {
            post(SipResponse.of(408), "callee");
        }
    }

    public void cancel() {
        cancelled = true;
        if (!finished && answersCancel) {
            post(SipResponse.of(487), "callee");
        }
    }
}
