package org.mcptt.controlling.calltype;

import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.osgi.service.component.annotations.Component;

/** A prearranged call in which only the caller talks, and which ends when the caller leaves. */
@Component(service = CallType.class, property = "mcptt.never-blocks=true")
public final class BroadcastCall extends PrearrangedCall {
    @Override
    public String name() {
        return BROADCAST;
    }

    @Override
    public boolean isOver(CallStatus call) {
        return super.isOver(call) || (!call.urgent() && !call.parties().contains(call.initiator()));
    }
}
