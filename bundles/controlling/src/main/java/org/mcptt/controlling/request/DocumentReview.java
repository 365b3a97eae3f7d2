package org.mcptt.controlling.request;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.controlling.group.Call;
import org.mcptt.controlling.group.GroupEmergency;
import org.mcptt.controlling.group.OwnedGroup;
import org.mcptt.controlling.group.Trunks;
import org.mcptt.toolkit.emergency.Ledger;
import org.mcptt.toolkit.focus.GroupDocuments;
import org.mcptt.toolkit.focus.RosterFeeds;
import org.mcptt.toolkit.focus.RosterNotifications;

/** Applies a changed group document to the group's affiliations and to its running call. */
public final class DocumentReview {
    private final OwnedGroup group;
    private final Step step;

    public DocumentReview(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
    }

    public void review() {
        Lookup<Group> lookup = group.lookUp();
        if (lookup.isMissing()) {
            group.affiliated = Map.of();
            group.call().ifPresent(Call::release);
            forgetWhatIsKeptElsewhere();
        }
        lookup.document().ifPresent(document -> {
            group.affiliated.keySet().stream()
                    .filter(user -> !may(Permission.AFFILIATE, user, document))
                    .forEach(user -> group.affiliate(user, Set.of()));
            group.call().ifPresent(call -> review(call, document));
        });
        new GroupEmergency(group, step).superviseTime();
        group.awareness.retrySoon();
        group.attendance.retrySoon();
    }

    /**
     * An emergency outlives its group's document, which may only be being replaced. The exception is a temporary group that has
     * been undone, whose constituents go on with what they have confirmed.
     */
    private void forgetWhatIsKeptElsewhere() {
        Ledger<Awareness> clients = group.awareness.clients;
        if (clients.endpoints().stream()
                .anyMatch(client -> client.standsForGroup()
                        && clients.get(client).confirmed().containsAll(group.emergency.standing()))) {
            group.emergency = EmergencyState.NONE;
            clients.endpoints().forEach(client -> clients.put(client, Awareness.NONE));
        }
    }

    private void review(Call call, Group document) {
        if (document.disabled()
                || !document.usable()
                || (call.urgency() == Urgency.NORMAL
                        && (document.type() != call.type
                                || document.regroupedInto().isPresent()))) {
            call.release();
            return;
        }
        Set<McpttId> constituents = Trunks.patchable(document, step)
                .map(id -> new McpttId(id.uri()))
                .collect(Collectors.toSet());
        call.trunks.keySet().stream()
                .filter(id -> call.leg(id)
                        .filter(leg -> constituents.contains(leg.user()))
                        .isEmpty())
                .forEach(call::drop);
        new Trunks(call, step).inviteAbsent(document);
        for (CallLeg leg : call.legs.values().stream()
                .filter(each -> !call.trunks.containsKey(each.id()))
                .toList()) {
            boolean initiating = leg.user().equals(call.initiator.user())
                    && may(Permission.INITIATE_GROUP_CALL, leg.user(), document);
            if ((!document.isTemporary() && group.clientsOf(leg.user()).isEmpty())
                    || !(initiating || may(Permission.JOIN_GROUP_CALL, leg.user(), document))) {
                call.drop(leg.id());
            } else if (leg.phase() == CallLeg.Phase.CONNECTED && call.setup.isEmpty()) {
                call.admit(leg, false);
            }
        }
        step.endSubscriptions(
                subscription -> !(constituents.contains(subscription.subscriber())
                        ? RosterFeeds.allowsGroup(
                                new GroupId(subscription.subscriber().uri()), document, step)
                        : may(Permission.SUBSCRIBE_TO_ROSTER, subscription.subscriber(), document)),
                "rejected");
        step.changed(RosterNotifications.PACKAGE);
    }

    private boolean may(Permission permission, McpttId user, Group document) {
        return GroupDocuments.memberMay(permission, user, document, step);
    }
}
