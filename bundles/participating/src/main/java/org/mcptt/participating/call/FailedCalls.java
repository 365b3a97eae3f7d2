package org.mcptt.participating.call;

import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.alert.EmergencyMessages;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.User;

/** What becomes of a served user's group call that its controlling function has refused. */
final class FailedCalls {
    private final User user;
    private final Step step;

    /** The same call, for another group: its INVITE, and the bridge that it is to have. */
    record Diversion(SipRequest invite, UserState.Bridge bridge) {}

    FailedCalls(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /**
     * An urgent call to a patched group is put through to the temporary group that the refusal names. If that group does not
     * take the emergency, the call goes back to the user's own, which then does. Each request names the user's own group as
     * the associated one, so the second refusal is the last.
     */
    Optional<Diversion> divert(UserState.Bridge bridge, SipRequest sent, SipResponse refusal) {
        McpttInfo asked = McpttInfo.of(sent);
        McpttInfo told = refusal.body().find(McpttInfo.class).orElse(McpttInfo.EMPTY);
        if (asked.urgency() == Urgency.NORMAL || !(bridge.target() instanceof GroupId called)) {
            return Optional.empty();
        }
        Optional<GroupId> own = asked.get(Field.ASSOCIATED_GROUP_ID).map(GroupId::new);
        if (own.isPresent()) {
            return own.filter(group -> !group.equals(called) && told.urgency() == Urgency.NORMAL)
                    .flatMap(group -> to(group, true, asked, bridge, sent));
        }
        McpttInfo onward = asked.with(told).with(Field.ASSOCIATED_GROUP_ID, called);
        return told.get(Field.ASSOCIATED_GROUP_ID)
                .map(GroupId::new)
                .flatMap(temporary -> to(
                                temporary,
                                false,
                                onward.with(Field.SESSION_TYPE, SessionType.PREARRANGED),
                                bridge,
                                sent)
                        .or(() -> to(called, true, onward, bridge, sent)));
    }

    private Optional<Diversion> to(
            GroupId group, boolean affiliating, McpttInfo info, UserState.Bridge bridge, SipRequest sent) {
        return Controllers.of(group, step)
                .map(owner -> new Diversion(
                        OriginatingCall.addressed(sent, owner, step)
                                .withBody(new Body(sent.body().parts().stream()
                                        .map(part ->
                                                part instanceof McpttInfo ? info.with(Field.REQUEST_URI, group) : part)
                                        .toList())),
                        new UserState.Bridge(
                                bridge.radio(),
                                new LegId(step.newToken()),
                                bridge.client(),
                                group,
                                bridge.call(),
                                affiliating)));
    }

    /** The user's own group, in a call that has been put through to its patch. */
    static Optional<GroupId> divertedFrom(SipRequest sent) {
        return sent.body()
                .find(McpttInfo.class)
                .flatMap(info -> info.get(Field.ASSOCIATED_GROUP_ID))
                .map(GroupId::new);
    }

    /**
     * The refusal is final. A user whose emergency stands without a call is affiliated, and so is invited to the next.
     */
    void giveUp(UserState.Bridge bridge, SipRequest sent, SipResponse refusal) {
        new EmergencyMessages(user, step).rescueAlert(sent, refusal, bridge.client(), bridge.target());
        if (refusal.status() != 403
                && refusal.body()
                        .find(McpttInfo.class)
                        .filter(info -> info.urgency() != Urgency.NORMAL)
                        .isPresent()) {
            divertedFrom(sent)
                    .or(() -> Affiliations.broughtBy(bridge))
                    .ifPresent(group -> new Affiliations(user, step).want(bridge.client(), group));
        }
    }

    /** Refuses a call by this function's own checks. Only one with an alert leaves anything to be done. */
    void refuse(RequestId id, SipRequest invite, ClientId client, Refusal refusal) {
        McpttInfo info = invite.body().find(McpttInfo.class).orElse(McpttInfo.EMPTY);
        if (!info.is(Field.ALERT, true)
                || info.sessionType().equals(Optional.of(SessionType.PRIVATE))
                || info.get(Field.REQUEST_URI).isEmpty()) {
            throw refusal;
        }
        SipResponse response = refusal.toResponse(step);
        step.respond(id, response);
        new EmergencyMessages(user, step).rescueAlert(invite, response, client, info.requestedGroup());
    }
}
