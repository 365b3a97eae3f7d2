package org.mcptt.controlling.privatecall;

import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.emergency.UrgentCall;
import org.mcptt.toolkit.focus.Reinvitations;

/** A private call, as the reconciler steers it. Its members are its two parties. */
record UrgentPrivateCall(PrivateCall call, Step step) implements UrgentCall {
    /** What one party is told: the call's urgency, and the other party's alert. */
    McpttInfo indicationsFor(CallLeg leg, Set<Declaration> confirmed) {
        McpttId other = call.opposite(leg.id()).user();
        Declaration alert = PrivateEmergency.declarationOf(Declaration.Kind.ALERT, other);
        boolean emergency = call.urgency() == Urgency.EMERGENCY;
        McpttInfo info = McpttInfo.EMPTY
                .with(Field.SESSION_TYPE, SessionType.PRIVATE)
                .with(Field.REQUEST_URI, leg.user())
                .with(Field.CALLING_USER_ID, call.opposite(leg.id()).shownAs());
        if (emergency || confirmed.stream().anyMatch(each -> !each.isAlert())) {
            info = info.with(Field.EMERGENCY, emergency);
        }
        boolean alerting = call.declarations.contains(alert);
        return emergency || alerting != confirmed.contains(alert) ? info.with(Field.ALERT, alerting) : info;
    }

    @Override
    public Set<Declaration> declarations() {
        return call.declarations;
    }

    @Override
    public Collection<CallLeg> legs() {
        return Stream.concat(call.allLegs(), call.replacement.stream()).toList();
    }

    @Override
    public Stream<Endpoint> members() {
        return call.allLegs().map(Endpoint::of);
    }

    @Override
    public boolean isSoleDialog(Endpoint endpoint) {
        return true;
    }

    @Override
    public Optional<LegId> invite(Endpoint member) {
        return new PrivateCallSetup(step).inviteAfresh(call, member);
    }

    /** The key of a protected call was made for the callee, so its caller cannot be called. */
    @Override
    public boolean mayReplace(Endpoint endpoint) {
        return call.urgency() != Urgency.NORMAL
                && call.hasStarted()
                && !(call.protectsMedia() && endpoint.equals(Endpoint.of(call.caller)));
    }

    @Override
    public void reinvite(CallLeg leg, Set<Declaration> confirmed) {
        new Reinvitations(call, step)
                .reinvite(leg, indicationsFor(leg, confirmed), NoticeField.of(call.declarations, Set.of()));
    }

    @Override
    public void drop(LegId leg) {
        if (call.isReplacement(leg)) {
            call.dropReplacement();
        } else {
            call.release();
        }
    }
}
