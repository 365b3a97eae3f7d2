package org.mcptt.participating.call;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.ConferenceInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** A served user subscribes to the roster of a call (TS 24.379 clause 10.1.3.3). */
public final class ConferenceSubscription {
    private static final int MAX_DIALOGS = 128;

    private final User user;
    private final Step step;

    public ConferenceSubscription(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    public void subscribe(RequestId id, SipRequest subscribe) {
        SignIn client = user.sender(subscribe);
        if (!ServiceTags.namesService(subscribe)) {
            throw new Refusal(403, "the request does not name the MCPTT service");
        }
        if (!ServiceTags.accepts(subscribe, ConferenceInfo.TYPE)) {
            throw new Refusal(SipResponse.of(406).with("Accept", ConferenceInfo.TYPE), "the roster has one format");
        }
        if (user.bridges.size() >= MAX_DIALOGS) {
            throw new Refusal(403, "a user may have " + MAX_DIALOGS + " calls and subscriptions");
        }
        McpttInfo info = McpttInfo.of(subscribe);
        GroupId named = info.requestedGroup();
        Optional<UserState.Bridge> patched = patchedCallOn(named, client);
        GroupId group = patched.map(call -> (GroupId) call.target()).orElse(named);
        boolean atConstituent = patched.flatMap(UserState.Bridge::temporary).isPresent()
                && SessionIdentity.in(subscribe.uri()).isEmpty();
        SipUri function = atConstituent
                ? step.settings()
                        .target(ServiceIdentity.NON_CONTROLLING, step.settings().owner(group))
                : Controllers.target(subscribe, group, step);
        SipUri own = step.settings().contact(ServiceIdentity.PARTICIPATING);
        SipRequest onward = Controllers.request("SUBSCRIBE", function, step)
                .with("Record-Route", Address.of(own.with("lr", "")))
                .with("Contact", ServiceTags.contact(own))
                .with(subscribe.headers().only("Event", "Expires", "Accept", "Accept-Contact"))
                .withBody(Body.of(
                        Controllers.vouchedFor(info.with(McpttInfo.Field.REQUEST_URI, group), user, client.client())));
        user.put(new UserState.Bridge(
                id.leg(), step.open(onward, Optional.of(id)), client.client(), group, Optional.empty(), false));
    }

    /**
     * A radio knows a patch's call by two groups, and may name either. The request that is passed on names the group of
     * the client's own leg, since the function at the other end knows only that one.
     */
    private Optional<UserState.Bridge> patchedCallOn(GroupId named, SignIn client) {
        List<UserState.Bridge> calls = user.bridges.values().stream()
                .filter(bridge -> bridge.client().equals(client.client())
                        && bridge.call().isPresent()
                        && bridge.target() instanceof GroupId)
                .toList();
        return calls.stream()
                .filter(call -> call.target().equals(named))
                .findFirst()
                .or(() -> calls.stream()
                        .filter(call -> call.temporary().or(call::divertedFrom).equals(Optional.of(named)))
                        .findFirst())
                .or(() -> step.settings().owner(named).isPresent()
                        ? Optional.empty()
                        : step.directory()
                                .group(named)
                                .document()
                                .flatMap(Group::regroupedInto)
                                .flatMap(temporary -> calls.stream()
                                        .filter(call -> call.target().equals(temporary)
                                                || call.temporary().equals(Optional.of(temporary)))
                                        .findFirst()));
    }
}
