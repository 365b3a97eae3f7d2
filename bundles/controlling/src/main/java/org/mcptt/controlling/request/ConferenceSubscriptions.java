package org.mcptt.controlling.request;

import java.util.Comparator;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Subscription;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.group.Call;
import org.mcptt.controlling.group.OwnedGroup;
import org.mcptt.controlling.group.PatchLinks;
import org.mcptt.toolkit.focus.RosterFeeds;
import org.mcptt.toolkit.focus.RosterNotifications;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** Receives a subscription to the conference event package (TS 24.379 clause 10.1.3.4.1). */
public final class ConferenceSubscriptions {
    private final OwnedGroup group;
    private final Step step;

    public ConferenceSubscriptions(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
    }

    public void subscribe(RequestId id, SipRequest subscribe) {
        McpttInfo info = McpttInfo.of(subscribe);
        Optional<GroupId> constituent = RosterFeeds.subscribingGroup(
                info, named -> new PatchLinks(group, step).constituents().anyMatch(named::equals));
        McpttId user = constituent.map(sender -> new McpttId(sender.uri())).orElseGet(info::callingUser);
        Call call = group.callFor(subscribe).orElseThrow(() -> new Refusal(Reason.NO_SUCH_CALL));
        if (call.initiator.broadcast()) {
            throw new Refusal(Reason.SUBSCRIPTION_IN_BROADCAST);
        }
        CallLeg participant = call.legsOf(user)
                .filter(leg -> constituent.isPresent()
                        ? call.trunks.containsKey(leg.id())
                        : leg.phase() == CallLeg.Phase.CONNECTED && !call.trunks.containsKey(leg.id()))
                .max(Comparator.comparing(leg -> info.client().equals(Optional.of(leg.client()))))
                .orElseThrow(() -> new Refusal(Reason.MAY_NOT_SUBSCRIBE));
        if (!constituent
                .map(sender -> RosterFeeds.allowsGroup(sender, group.document(), step))
                .orElseGet(
                        () -> step.permits(Question.about(Permission.SUBSCRIBE_TO_ROSTER, user, group.document())))) {
            throw new Refusal(Reason.MAY_NOT_SUBSCRIBE);
        }
        step.acceptSubscription(
                id,
                Subscription.of(RosterNotifications.PACKAGE, user, participant.client(), Optional.empty()),
                ServiceTags.contact(call.session.uri()));
    }
}
