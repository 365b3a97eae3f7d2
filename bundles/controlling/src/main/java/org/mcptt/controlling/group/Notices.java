package org.mcptt.controlling.group;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Endpoint;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.focus.Participants;

/** Writes the MESSAGE requests that tell of an emergency (TS 24.379 clauses 6.3.3.1.11 and 6.3.3.1.12). */
public final class Notices {
    private final OwnedGroup group;
    private final Step step;
    private final PatchLinks links;

    public Notices(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
        links = new PatchLinks(group, step);
    }

    LegId send(Endpoint to, Awareness.Notice notice) {
        McpttInfo info = McpttInfo.EMPTY;
        for (Declaration ended : notice.retracts()) {
            McpttId by = requireNonNull(group.emergency.history().cancelled().get(ended.subject()))
                    .by();
            info = info.with(Field.CALLING_USER_ID, by).with(ended.kind().indication(), false);
            info = ended.isAlert() && !by.equals(ended.user()) ? info.with(Field.ORIGINATED_BY, ended.user()) : info;
        }
        Optional<Declaration> announced = notice.announces();
        if (announced.isPresent()) {
            info = info.with(Field.CALLING_USER_ID, announced.get().user())
                    .with(announced.get().kind().indication(), true);
        }
        Optional<LocationInfo.Report> location = announced
                .filter(Declaration::isAlert)
                .map(alert -> group.emergency.alerts().get(alert.user()))
                .flatMap(EmergencyState.Alert::location);
        Headers field = NoticeField.of(announced.stream().toList(), notice.retracts());
        boolean handsOver = to.standsForGroup()
                && announced.filter(each -> !each.isAlert()).isPresent()
                && new Handover(group, step).isDue();
        return step.open(
                message(to, info, location).with(handsOver ? NoticeField.handingOverCall(field) : field),
                Optional.empty());
    }

    /** Clause 12.1.3.1: the sender of an alert or its cancellation is told that it has been received. */
    public void acknowledge(Endpoint sender) {
        McpttInfo info = McpttInfo.EMPTY
                .with(Field.CALLING_USER_ID, sender.user())
                .with(Field.ALERT, group.emergency.alerts().containsKey(sender.user()))
                .with(Field.ALERT_RECEIVED, true);
        step.open(message(sender, info, Optional.empty()), Optional.empty());
    }

    /** Members of a patch know it by their own group, with the temporary one beside it. */
    private SipRequest message(Endpoint to, McpttInfo what, Optional<LocationInfo.Report> location) {
        McpttInfo info = what.with(Field.REQUEST_URI, to.user())
                .with(Field.CALLING_GROUP_ID, group.id)
                .with(Field.CLIENT_ID, to.client());
        return Participants.request(
                        "MESSAGE",
                        ServiceIdentity.CONTROLLING,
                        links.functionOf(to).orElseGet(() -> Participants.serving(to.user(), step)),
                        step)
                .withBody(Body.of(links.temporaryGroup()
                                .map(temporary -> info.with(Field.ASSOCIATED_GROUP_ID, temporary))
                                .orElse(info))
                        .with(location));
    }
}
