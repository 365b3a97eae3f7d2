package org.mcptt.controlling;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Immutable;
import org.mcptt.toolkit.focus.Endpoint;

/** The emergency alerts of a group (TS 24.379 clause 12.1.3). */
final class Alerts {
    private static final String RETRY = "alert-retry ";
    private static final Duration RETRY_TIME = Duration.ofSeconds(15);

    private final OwnedGroup group;
    private final Step step;
    private final Notices notices;

    Alerts(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
        this.notices = new Notices(group, step);
    }

    boolean stands(McpttId user) {
        return group.emergency.alerts().containsKey(user);
    }

    boolean mayRaise(McpttId user) {
        return new Authority(user, step).bothAllow(Permission.RAISE_EMERGENCY_ALERT, group.document());
    }

    /** A repeated alert is announced again, and keeps its old location if it brings none. */
    void raise(McpttId user, SipRequest request) {
        Optional<LocationInfo.Report> location = request.body()
                .find(LocationInfo.Report.class)
                .or(() -> Optional.ofNullable(group.emergency.alerts().get(user))
                        .flatMap(EmergencyState.Alert::location));
        announce(user, new EmergencyState.Alert(step.now(), location, true));
    }

    private void announce(McpttId user, EmergencyState.Alert alert) {
        group.emergency = group.emergency.withAlerts(Immutable.with(group.emergency.alerts(), user, alert));
        tellAllBut(user, alertOf(user), alert.location());
    }

    private void tellAllBut(McpttId sender, McpttInfo what, Optional<LocationInfo.Report> location) {
        notices.alerted().filter(to -> !to.user().equals(sender)).forEach(to -> notices.tell(to, what, location));
    }

    private McpttInfo alertOf(McpttId user) {
        McpttInfo info = McpttInfo.EMPTY.with(Field.CALLING_USER_ID, user).with(Field.ALERT, true);
        return group.emergency.urgency() == Urgency.NORMAL ? info : info.indicating(group.emergency.urgency());
    }

    /** The user whose alert it was is told too, if another cancels it. */
    void cancel(McpttId user, McpttId by) {
        if (stands(user)) {
            group.emergency = group.emergency.withAlerts(Immutable.without(group.emergency.alerts(), user));
            notices.alerted().forEach(to -> step.stopTimer(retryOf(user, to)));
            McpttInfo info = McpttInfo.EMPTY.with(Field.CALLING_USER_ID, by).with(Field.ALERT, false);
            tellAllBut(by, by.equals(user) ? info : info.with(Field.ORIGINATED_BY, user), Optional.empty());
        }
    }

    /** Clause 12.1.3.4: a client has just affiliated. */
    void tellNewcomer(Endpoint newcomer) {
        group.emergency.alerts().keySet().stream()
                .filter(user -> !user.equals(newcomer.user()))
                .forEach(user -> tellAgain(user, newcomer));
    }

    private void tellAgain(McpttId user, Endpoint to) {
        EmergencyState.Alert alert = group.emergency.alerts().get(user);
        if (alert != null && notices.reaches(to)) {
            notices.tell(to, alertOf(user), alert.location());
        }
    }

    void announceRestored() {
        group.emergency.alerts().forEach((user, alert) -> {
            if (!alert.announced()) {
                announce(user, new EmergencyState.Alert(alert.raised(), alert.location(), true));
            }
        });
    }

    /** A radio that is out of reach is tried again for as long as the alert stands. */
    void answered(Event.Response event) {
        McpttInfo sent = McpttInfo.of(event.request());
        int status = event.response().status();
        boolean undelivered = status == 408 || status == 480 || status == 500;
        if (undelivered
                && sent.is(Field.ALERT, true)
                && !sent.is(Field.ALERT_RECEIVED, true)
                && stands(sent.callingUser())) {
            Endpoint missed = new Endpoint(sent.requestedUser(), sent.client().orElseThrow());
            step.startTimer(retryOf(sent.callingUser(), missed), RETRY_TIME);
        }
    }

    private static String retryOf(McpttId alerting, Endpoint missed) {
        return RETRY + alerting + ' ' + missed.user() + ' ' + missed.client();
    }

    void expired(String timer) {
        if (timer.startsWith(RETRY)) {
            String[] names = timer.substring(RETRY.length()).split(" ", 3);
            tellAgain(new McpttId(names[0]), new Endpoint(new McpttId(names[1]), new ClientId(names[2])));
        }
    }
}
