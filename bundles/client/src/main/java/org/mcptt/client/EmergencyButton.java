package org.mcptt.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipResponse;

/**
 * A radio's emergency alert (TS 24.379 clause 12.1.1). Its methods may be called from any thread. Each future completes
 * with the 200, or fails with {@link RefusedException}.
 */
public final class EmergencyButton {
    /** The emergency alert states, MEA 1 to MEA 4. */
    public enum State {
        NO_ALERT,
        CONFIRM_PENDING,
        INITIATED,
        CANCEL_PENDING
    }

    private final Radio radio;
    private volatile State state = State.NO_ALERT;
    private volatile boolean inEmergency;

    EmergencyButton(Radio radio) {
        this.radio = radio;
    }

    public State state() {
        return state;
    }

    /** The emergency state. It stays set if the alert is refused, since only the user knows whether there is danger. */
    public boolean isInEmergency() {
        return inEmergency;
    }

    /** Raises an alert, with the radio's location. */
    public CompletableFuture<SipResponse> raise(GroupId group) {
        inEmergency = true;
        state = State.CONFIRM_PENDING;
        return send(
                        group,
                        McpttInfo.EMPTY.with(Field.ALERT, true),
                        Optional.of(radio.locationReport(Optional.empty(), true)))
                .whenComplete((accepted, refused) -> state = refused == null ? State.INITIATED : State.NO_ALERT);
    }

    /** Cancels the user's own alert, and clears the emergency state. */
    public CompletableFuture<SipResponse> cancel(GroupId group) {
        State before = state;
        inEmergency = false;
        state = State.CANCEL_PENDING;
        return send(group, McpttInfo.EMPTY.with(Field.ALERT, false), Optional.empty())
                .whenComplete((accepted, refused) -> state = refused == null ? State.NO_ALERT : before);
    }

    public CompletableFuture<SipResponse> cancelAlertOf(McpttId other, GroupId group) {
        return send(group, McpttInfo.EMPTY.with(Field.ALERT, false).with(Field.ORIGINATED_BY, other), Optional.empty());
    }

    /** Ends a group's in-progress emergency state from outside its call. */
    public CompletableFuture<SipResponse> cancelEmergencyOf(GroupId group) {
        return send(group, McpttInfo.EMPTY.with(Field.EMERGENCY, false), Optional.empty());
    }

    private CompletableFuture<SipResponse> send(GroupId group, McpttInfo what, Optional<LocationInfo.Report> location) {
        return radio.send(Body.of(what.with(Field.REQUEST_URI, group).with(Field.CLIENT_ID, radio.client))
                .with(location));
    }

    /** Clause 12.1.1.3: another user has cancelled this one's alert. */
    void notice(McpttInfo info) {
        if (info.is(Field.ALERT, false)
                && info.get(Field.ORIGINATED_BY).map(McpttId::new).equals(Optional.of(radio.user()))) {
            state = State.NO_ALERT;
        }
    }
}
