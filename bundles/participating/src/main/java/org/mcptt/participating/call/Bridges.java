package org.mcptt.participating.call;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.Part;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState.Bridge;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.alert.EmergencyMessages;
import org.mcptt.participating.location.Locations;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.emergency.InfoPackage;
import org.mcptt.toolkit.mcptt.Endings;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.mcptt.SessionRefresh;
import org.mcptt.toolkit.sdp.OfferAnswer;

/** Passes what happens in one dialog of a bridge to the other (TS 24.379 clauses 6.3.2.1, 6.3.2.2 and 10.1.3.3). */
public final class Bridges {
    /** The fields that mean the same on both sides. The rest belong to one dialog, or are not the sender's to give. */
    private static final String[] END_TO_END = {
        "Accept",
        "Event",
        "Expires",
        "Min-Expires",
        "P-Answer-State",
        "Privacy",
        "Resource-Priority",
        "Retry-After",
        "Subscription-State",
        "Warning"
    };

    private final User user;
    private final Step step;

    public Bridges(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** An event on either leg of a bridge. */
    public void handle(Event.OnLeg event) {
        if (event instanceof Event.InDialogRequest request) {
            forward(request);
        } else if (event instanceof Event.Response response) {
            forward(response);
        } else if (event instanceof Event.LateAnswer answer) {
            forward(answer);
        } else if (event instanceof Event.LegEnded ended) {
            ended(ended.leg(), ended.why());
        }
    }

    private void forward(Event.InDialogRequest event) {
        SipRequest request = event.request();
        LegId from = event.id().leg();
        Bridge bridge = user.bridgeWith(from).orElseThrow(() -> new Refusal(481, "the call has ended"));
        if (request.is("INFO")) {
            if (!from.equals(bridge.controller())) {
                throw InfoPackage.notTaken();
            }
            explain(event, bridge.radio());
            return;
        }
        Headers headers = request.headers().only(END_TO_END);
        if (from.equals(bridge.controller())) {
            headers = headers.with(request.headers().only("P-Asserted-Identity", "P-Preferred-Service"))
                    .with(contactFor(request, bridge));
        }
        step.send(
                bridge.opposite(from),
                request.method(),
                headers,
                bodyOf(request, bridge, from),
                Optional.of(event.id()));
    }

    /** The controlling function's INFO is answered here, since the radio's may have to wait for its ACK. */
    void explain(Event.InDialogRequest info, LegId radio) {
        step.respond(info.id(), SipResponse.of(200));
        InfoPackage.send(radio, McpttInfo.of(info.request()).without(McpttInfo.Field.CLIENT_ID), step);
    }

    private void forward(Event.Response event) {
        Bridge bridge = user.bridgeWith(event.leg()).orElse(null);
        if (bridge == null) {
            return;
        }
        SipResponse response = event.response();
        boolean toRadio = event.leg().equals(bridge.controller());
        if (event.cause().isEmpty()) {
            // An answer that came in an ACK cannot be refused, so the call ends (RFC 3261 clause 13.2.2.4).
            if (toRadio && event.request().is("UPDATE") && response.status() == 488) {
                end(bridge, Endings.lost("its answer could not be used"), false);
            }
        } else if (!toRadio && event.initial() && isUnusableWhileOthersRing(bridge, response)) {
            step.end(bridge.radio());
            forget(bridge, false);
        } else if (response.status() < 300
                || (toRadio ? refusedByController(bridge, event) : refusedByRadio(bridge, event))) {
            step.respond(event.cause().get(), onward(event, bridge, toRadio));
            if (event.initial() && response.isSuccess()) {
                established(bridge, toRadio ? FailedCalls.divertedFrom(event.request()) : Optional.empty());
            }
        }
    }

    private SipResponse onward(Event.Response event, Bridge bridge, boolean toRadio) {
        SipResponse response = event.response();
        // RFC 3261 clause 16.7: a 503 passed on would say that this server is unavailable.
        int status =
                response.status() == 503 ? (toRadio || !event.request().is("INVITE") ? 500 : 480) : response.status();
        SipResponse onward = SipResponse.of(status)
                .with(response.headers().only(END_TO_END))
                .withBody(bodyOf(response, bridge, event.leg()));
        if (status >= 300) {
            return onward;
        }
        if (event.initial()) {
            return toRadio
                    ? acceptanceForRadio(onward, event, bridge)
                    : acceptanceForController(
                            onward, event.request().contact().orElseThrow().sipUri());
        }
        // Clause 10.1.3.3, step 2 for the response to a NOTIFY; and clause 10.1.2.4.1.2 step 10.
        return event.request().is("NOTIFY")
                ? onward.with(event.request().headers().only("Contact"))
                : onward.with("Supported", toRadio ? "tdialog, norefersub" : "tdialog");
    }

    /** False if the call has been put through to another group, so that the radio is not to hear of the refusal. */
    private boolean refusedByController(Bridge bridge, Event.Response event) {
        FailedCalls failed = new FailedCalls(user, step);
        if (!event.initial() || bridge.call().isEmpty()) {
            new EmergencyMessages(user, step)
                    .rescueAlert(event.request(), event.response(), bridge.client(), bridge.target());
            return true;
        }
        Optional<FailedCalls.Diversion> diversion = failed.divert(bridge, event.request(), event.response());
        diversion.ifPresentOrElse(
                next -> {
                    step.open(next.bridge().controller(), next.invite(), event.cause());
                    user.put(next.bridge());
                },
                () -> {
                    failed.giveUp(bridge, event.request(), event.response());
                    forget(bridge, false);
                });
        return diversion.isEmpty();
    }

    /** False if another of the user's radios still rings for the same call. */
    private boolean refusedByRadio(Bridge bridge, Event.Response event) {
        MissedNotices missed = new MissedNotices(user);
        int status = event.response().status();
        if (bridge.target() instanceof GroupId group
                && event.request()
                        .body()
                        .find(McpttInfo.class)
                        .filter(McpttInfo::hasIndication)
                        .isPresent()) {
            missed.answered(bridge.client(), group, status);
        }
        if (!event.initial()) {
            if (status == 481) {
                missed.restarted(bridge.client());
            }
            return true;
        }
        if (status == 486 && bridge.temporary().isPresent()) {
            // A radio that takes one call at a time is freed for the next invitation.
            leaveOwnCall(bridge.client(), bridge.target());
        }
        boolean retried = new TerminatingCall(user, step).inviteInOtherFamily(bridge, event);
        forget(bridge, CallReconciler.isDecline(event.response()));
        // RFC 3261 clause 16.7 step 5: a 6xx speaks for all of the user's radios. An emergency rings on.
        if (status >= 600 && !retried && McpttInfo.of(event.request()).urgency() == Urgency.NORMAL) {
            forksOf(bridge).forEach(fork -> {
                step.end(fork.radio());
                forget(fork, false);
            });
        }
        return forksOf(bridge).isEmpty();
    }

    private boolean isUnusableWhileOthersRing(Bridge bridge, SipResponse response) {
        return response.isSuccess()
                && !forksOf(bridge).isEmpty()
                && response.body()
                        .find(Sdp.class)
                        .filter(OfferAnswer::mayAcceptSpeech)
                        .isEmpty();
    }

    /** The other radios that the same invitation has gone to. */
    private List<Bridge> forksOf(Bridge bridge) {
        return user.bridges.values().stream()
                .filter(other -> other.controller().equals(bridge.controller())
                        && !other.radio().equals(bridge.radio()))
                .toList();
    }

    /**
     * A call has been answered. A radio that joins its patch's call is taken out of its own group's earlier call. It is
     * also taken out of any call that it made to the temporary group before it restarted.
     *
     * @param divertedFrom the user's own group, if the call was put through to its patch
     */
    void established(Bridge bridge, Optional<GroupId> divertedFrom) {
        user.put(bridge.establish(divertedFrom.filter(own -> !own.equals(bridge.target()))));
        forksOf(bridge).forEach(fork -> end(fork, Headers.NONE, false));
        Affiliations.broughtBy(bridge).ifPresent(group -> new Affiliations(user, step).joined(bridge.client(), group));
        divertedFrom.ifPresent(group -> new Affiliations(user, step).want(bridge.client(), group));
        Optional<CallTarget> patched = bridge.temporary().isPresent()
                ? Optional.of(bridge.target())
                : divertedFrom.filter(own -> !own.equals(bridge.target())).map(CallTarget.class::cast);
        patched.ifPresent(group -> leaveOwnCall(bridge.client(), group));
        bridge.temporary().ifPresent(temporary -> leaveOwnCall(bridge.client(), temporary));
    }

    /** Ends a client's part in the call of a group itself, since the others have moved to the patch's call. */
    void leaveOwnCall(ClientId client, CallTarget group) {
        ownCalls(client, group)
                .forEach(bridge -> end(bridge, Endings.lost("the radio has moved to its patch's call"), false));
    }

    Stream<Bridge> ownCalls(ClientId client, CallTarget group) {
        return user.bridges.values().stream()
                .filter(bridge -> bridge.client().equals(client)
                        && bridge.call().isPresent()
                        && bridge.temporary().isEmpty()
                        && bridge.target().equals(group));
    }

    /** Clauses 6.3.2.1.5.1 and 6.3.2.1.5.2. */
    private SipResponse acceptanceForRadio(SipResponse onward, Event.Response received, Bridge bridge) {
        SipResponse marked = onward.with(contactFor(received.response(), bridge))
                .with(ServiceTags.privacy(
                        ServiceTags.asksForPrivacy(received.request()) && !ServiceTags.asksForPrivacy(onward)))
                .with("P-Asserted-Identity", Address.of(step.settings().identity(ServiceIdentity.PARTICIPATING)));
        return bridge.call().isEmpty()
                ? marked
                : marked.with("Supported", onward.isFinal() ? "tdialog, norefersub" : "norefersub")
                        .withBody(received.cause()
                                .flatMap(step::unanswered)
                                .map(invite -> LateOffers.replying(onward.body(), invite))
                                .orElse(onward.body()));
    }

    /** Clause 6.3.2.2.4.2. By its step 2, this side refreshes the session unless the INVITE says otherwise. */
    static SipResponse acceptanceForController(SipResponse onward, SipUri mappedSession) {
        SipResponse marked =
                onward.with("Contact", ServiceTags.contact(mappedSession)).with("Supported", "tdialog");
        return onward.isFinal() ? SessionRefresh.preferringToRefresh(marked) : marked;
    }

    /** Clause 4.5: the radio sees our session identity in place of the controlling function's. */
    private Headers contactFor(SipMessage fromController, Bridge bridge) {
        return fromController
                .contact()
                .map(contact -> step.mapSession(new SessionIdentity(contact.sipUri())))
                .map(session -> Headers.NONE.with(
                        "Contact",
                        bridge.call().isPresent() ? ServiceTags.focus(session) : ServiceTags.contact(session.uri())))
                .orElse(Headers.NONE);
    }

    /** From a radio, only its media, information and location go on, and in those it cannot speak for another. */
    private Body bodyOf(SipMessage message, Bridge bridge, LegId from) {
        if (from.equals(bridge.controller())) {
            return Locations.withoutOrders(message.body());
        }
        List<Part> parts = new ArrayList<>();
        message.body().find(Sdp.class).ifPresent(parts::add);
        message.body()
                .find(McpttInfo.class)
                .ifPresent(info -> parts.add(Controllers.vouchedInCall(info, user, bridge, step)));
        SignIn client = user.clients.get(bridge.client());
        return client != null && message instanceof SipRequest request
                ? new Locations(user, step).accompany(new Body(parts), client, request)
                : new Body(parts);
    }

    /** The other side made no offer, so it learns of the media by one of ours. */
    private void forward(Event.LateAnswer event) {
        user.bridgeWith(event.leg())
                .ifPresent(bridge -> step.send(
                        bridge.opposite(event.leg()), "UPDATE", Headers.NONE, Body.of(event.sdp()), Optional.empty()));
    }

    /**
     * A subscription's last NOTIFY has been passed on by now, and ending a leg that is gone does nothing. The other side learns
     * whether the leg was lost, since a user who did not hang up is brought back to an emergency.
     */
    void ended(LegId leg, String why) {
        boolean deliberate = Endings.isDeliberate(why);
        for (Optional<Bridge> bridge = user.bridgeWith(leg); bridge.isPresent(); bridge = user.bridgeWith(leg)) {
            end(
                    bridge.get(),
                    deliberate ? Headers.NONE : Endings.lost(why),
                    deliberate && leg.equals(bridge.get().radio()));
        }
    }

    /** Ends a client's calls, roster subscriptions and pre-established sessions. */
    public void endAllOf(ClientId client) {
        user.sessionsOf(client)
                .forEach(session -> new PreEstablishment(user, step).release(session, "the radio has left"));
        user.bridges.values().stream()
                .filter(bridge -> bridge.client().equals(client))
                .forEach(bridge -> end(bridge, Endings.lost("the radio has left"), false));
    }

    /** A temporary group cannot read a partner's document, and took the user in on the word of the user's own group. */
    public void endCallsOfRefusedGroups() {
        while (!user.refusedGroups.isEmpty()) {
            Optional<GroupId> refused = Optional.of(user.refusedGroups.remove());
            endAll(bridge -> bridge.divertedFrom().equals(refused));
        }
    }

    public void endAll(Predicate<Bridge> which) {
        user.bridges.values().stream().filter(which).forEach(bridge -> end(bridge, Headers.NONE, false));
    }

    private void end(Bridge bridge, Headers farewell, boolean hungUp) {
        PreEstablishedSession session = user.sessions.get(bridge.radio());
        if (session != null) {
            new SessionCalls(user, step).end(session, hungUp);
            return;
        }
        step.end(bridge.radio());
        if (forksOf(bridge).isEmpty()) {
            step.send(bridge.controller(), "BYE", farewell, Body.EMPTY, Optional.empty());
        }
        forget(bridge, hungUp);
        // The owner may have affiliated the client for a call that never came about.
        Affiliations.broughtBy(bridge).ifPresent(new Affiliations(user, step)::publish);
    }

    /** Drops a bridge whose legs have been seen to. */
    void forget(Bridge bridge, boolean hungUp) {
        user.bridges = Immutable.without(user.bridges, bridge.radio());
        if (bridge.call().isPresent() && bridge.target() instanceof GroupId) {
            new MissedNotices(user).patchCallEnded(bridge.client(), hungUp);
        }
    }
}
