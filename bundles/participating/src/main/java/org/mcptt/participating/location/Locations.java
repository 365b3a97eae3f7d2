package org.mcptt.participating.location;

import java.util.Optional;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.Whereabouts;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.user.User;

/** Keeps a user's last location report, and asks for one (TS 24.379 clause 13.2). */
public final class Locations {
    public static final String TIMER = "location";

    private final User user;
    private final Step step;

    public Locations(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** Clause 13.2.5: only this function tells its users' radios to report. */
    public static Body withoutOrders(Body body) {
        return new Body(body.parts().stream()
                .filter(part -> part instanceof LocationInfo.Report
                        || !part.contentType().equals(LocationInfo.TYPE))
                .toList());
    }

    /** Clause 13.2.4. */
    public void report(RequestId id, SipRequest message) {
        user.sender(message);
        LocationInfo location = message.body()
                .find(LocationInfo.class)
                .orElseThrow(() -> new MalformedException("the location body cannot be read, or is too large"));
        if (!(location instanceof LocationInfo.Report report)) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
        keep(report);
        step.respond(id, SipResponse.of(200));
    }

    private void keep(LocationInfo.Report report) {
        if (!step.settings().locationKeepTime().isZero()) {
            user.whereabouts = new Whereabouts(Optional.of(report), user.whereabouts.briefings());
            step.startTimer(TIMER, step.settings().locationKeepTime());
        }
    }

    public void forget() {
        user.whereabouts = new Whereabouts(Optional.empty(), user.whereabouts.briefings());
    }

    /**
     * Adds the sender's location to the body of an alert or an urgent call. If the request has none, the last report
     * stands in, and the radio is asked for a new one (clause 13.2.3).
     */
    public Body accompany(Body onward, SignIn client, SipRequest request) {
        Optional<LocationInfo.Report> given = request.body().find(LocationInfo.Report.class);
        given.ifPresent(this::keep);
        McpttInfo info = onward.find(McpttInfo.class).orElse(McpttInfo.EMPTY);
        if (info.urgency() == Urgency.NORMAL && !info.is(McpttInfo.Field.ALERT, true)) {
            return onward;
        }
        if (given.isEmpty() && step.settings().locationReportSeconds() > 0) {
            new ClientConfiguration(user, step)
                    .send(client, ServiceIdentity.PARTICIPATING, new LocationInfo.Request(step.newToken()));
        }
        return onward.with(given.or(user.whereabouts::report));
    }
}
