package org.mcptt.participating.alert;

import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.location.Locations;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.Radios;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** Carries alerts and emergency notices between radios and controlling functions (TS 24.379 clause 12.1.2). */
public final class EmergencyMessages {
    private final User user;
    private final Step step;

    public EmergencyMessages(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** Clause 12.1.2.1. The group's owner decides whether the user may. */
    public void fromRadio(RequestId id, SipRequest message) {
        SignIn client = user.sender(message);
        McpttInfo info = Controllers.vouchedFor(McpttInfo.of(message), user, client.client());
        SipUri owner = Controllers.required(info.requestedGroup(), step);
        toOwner(owner, new Locations(user, step).accompany(Body.of(info), client, message), Optional.of(id));
    }

    private void toOwner(SipUri owner, Body body, Optional<RequestId> cause) {
        step.open(
                Controllers.request("MESSAGE", owner, step)
                        .with(ServiceTags.ACCEPT_CONTACT)
                        .withBody(body),
                cause);
    }

    /**
     * If a call that carried an alert is refused, the alert is sent on in a MESSAGE. A refusal that says how the alert
     * stands has dealt with it already.
     */
    public void rescueAlert(SipRequest refused, SipResponse refusal, ClientId client, CallTarget target) {
        boolean dealtWith = refusal.body()
                .find(McpttInfo.class)
                .filter(info -> info.get(Field.EMERGENCY).isPresent())
                .isPresent();
        SignIn sender = user.clients.get(client);
        if (sender != null
                && !dealtWith
                && target instanceof GroupId group
                && refused.body()
                        .find(McpttInfo.class)
                        .filter(info -> info.is(Field.ALERT, true))
                        .isPresent()) {
            McpttInfo alert = Controllers.vouchedFor(
                    McpttInfo.EMPTY.with(Field.REQUEST_URI, group).with(Field.ALERT, true), user, client);
            Controllers.of(group, step)
                    .ifPresent(owner -> toOwner(
                            owner,
                            new Locations(user, step).accompany(Body.of(alert), sender, refused),
                            Optional.empty()));
        }
    }

    /**
     * Clause 12.1.2.2. A sender that holds no affiliations names no client. A radio that has been barred learns
     * nothing.
     */
    public void toRadio(RequestId id, SipRequest message) {
        SignIn client = recipientOf(message).map(user.clients::get).orElseThrow(() -> new Refusal(Reason.USER_UNKNOWN));
        user.require(Permission.SIGN_IN, Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        step.open(
                Radios.request("MESSAGE", client, step)
                        .with(ServiceTags.ACCEPT_CONTACT)
                        .withBody(Locations.withoutOrders(message.body())),
                Optional.of(id));
    }

    private Optional<ClientId> recipientOf(SipRequest message) {
        McpttInfo info = McpttInfo.of(message);
        return info.client()
                .or(() -> user.clientsWanting(info.callingGroup()).stream().findFirst());
    }

    /** Whether a MESSAGE of ours is one of this class's, and not a location configuration or a bearer announcement. */
    public static boolean isEmergencyMessage(Event.Response event) {
        return event.cause().isPresent()
                || event.request()
                        .body()
                        .find(McpttInfo.class)
                        .filter(McpttInfo::hasIndication)
                        .isPresent();
    }

    /** An alert affiliates its sender, who is then invited to the call that others make in answer. */
    public void answered(Event.Response event) {
        SipResponse response = event.response();
        if (!response.isFinal()) {
            return;
        }
        McpttInfo sent = McpttInfo.of(event.request());
        boolean fromOwner = sent.get(Field.CALLING_GROUP_ID).isEmpty();
        event.cause()
                .ifPresent(cause -> step.respond(
                        cause,
                        SipResponse.of(response.status() == 503 ? 500 : response.status())
                                .with(response.headers().only("Warning", "Retry-After"))
                                .withBody(fromOwner ? response.body() : Body.EMPTY)));
        if (!fromOwner) {
            recipientOf(event.request())
                    .ifPresent(
                            client -> new MissedNotices(user).answered(client, sent.callingGroup(), response.status()));
        } else if (response.isSuccess() && sent.is(Field.ALERT, true)) {
            new Affiliations(user, step).want(sent.client().orElseThrow(), sent.requestedGroup());
        }
    }
}
