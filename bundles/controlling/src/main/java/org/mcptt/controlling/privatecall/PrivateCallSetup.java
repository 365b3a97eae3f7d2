package org.mcptt.controlling.privatecall;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.PrivateCallState;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.calltype.CallTypes;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.focus.ShownIdentity;
import org.mcptt.toolkit.mcptt.Endings;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.CallVoice;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.KeyManagement;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/** Sets a private call up at the controlling function (TS 24.379 clause 11.1.1.4). */
final class PrivateCallSetup {
    /** The failures below 600 that say something to the caller. The rest concern only the way to the callee. */
    private static final Set<Integer> MEANINGFUL = Set.of(403, 404, 480, 486, 488, 500);

    /** Long enough to learn that the other leg has gone too, as it does when the server drains. */
    private static final Duration REDIAL_TIME = Duration.ofMillis(200);

    private final Step step;

    PrivateCallSetup(Step step) {
        this.step = step;
    }

    /** Clauses 11.1.1.4.2 and 11.1.1.4.1. */
    PrivateCall invite(RequestId id, SipRequest invite, CallTypes types) {
        if (!ServiceTags.acceptsMcptt(invite)) {
            throw new Refusal(403, "Accept-Contact must have both MCPTT feature tags");
        }
        McpttInfo info = McpttInfo.of(invite);
        McpttId user = info.callingUser();
        McpttId called = info.requestedUser();
        PrivateEmergency.requireRightToDeclare(user, info, step);
        check(
                new CallAttempt(
                        user, invite, Optional.empty(), Set.of(called), info.is(McpttInfo.Field.EMERGENCY, true)),
                types);
        Speech offer = Offers.acceptable(invite, step.media());
        if (offer.peer().format().secure() && !KeyManagement.isIn(offer.sdp())) {
            throw Offers.withoutKey();
        }
        SessionIdentity session =
                SessionIdentity.at(step.settings().contact(ServiceIdentity.CONTROLLING), step.newToken());
        CallLeg caller = new CallLeg(
                id.leg(),
                user,
                Endpoint.calling(info).client(),
                ShownIdentity.shownAs(user, invite, step),
                CallLeg.Phase.CALLING,
                Negotiation.portsFor(id.leg(), invite, offer, session, step),
                Optional.empty(),
                Optional.of(offer.sdp()),
                ShownIdentity.aliasIn(invite));

        boolean floorControl = offer.floorSection().isPresent();
        CallLeg callee = legTo(
                        new Endpoint(called, new ClientId(called.uri())),
                        session,
                        offer,
                        voiceOf(offer).orAnyOf(offer),
                        floorControl)
                .orElseThrow(Offers::noPorts);
        PrivateCall call = new PrivateCall(
                new PrivateCallState(Optional.of(new PrivateCallState.Ongoing(
                        session,
                        caller,
                        callee,
                        Optional.of(id),
                        invite.headers().only("Resource-Priority"),
                        floorControl,
                        Set.of(),
                        Floor.START))),
                step);
        if (info.is(McpttInfo.Field.EMERGENCY, true)) {
            new PrivateEmergency(call, step).follow(user, info);
            call.attendance.settled(caller, call.declarations);
        }
        ring(
                call,
                callee,
                invite.headers().only("Answer-Mode", "Priv-Answer-Mode"),
                info.extensions(),
                invite.body().find(LocationInfo.Report.class).filter(report -> !call.declarations.isEmpty()));
        return call;
    }

    private static void check(CallAttempt attempt, CallTypes types) {
        CallType type = types.standard(CallType.PRIVATE, attempt.urgent());
        type.checkStart(attempt, types.context());
        if (!type.invitees(attempt, types.context()).orElse(Set.of()).containsAll(attempt.affiliated())) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_LOCAL_POLICY);
        }
    }

    private static CallVoice voiceOf(Speech other) {
        return CallVoice.among(Stream.of(other.sdp()), other.peer().format(), KeyManagement.isIn(other.sdp()));
    }

    /** Ports and an offer for one party, with the other's format and keys. Nothing if no ports are left. */
    private Optional<CallLeg> legTo(
            Endpoint party, SessionIdentity session, Speech other, CallVoice voice, boolean floorControl) {
        LegId id = new LegId(step.newToken());
        return step.media().open(id, session, Optional.empty()).map(ports -> {
            Sdp usual = Negotiation.offer(ports, voice, 0, step);
            return CallLeg.invited(
                    id,
                    party.user(),
                    party.client(),
                    ports,
                    KeyManagement.carried(other.sdp(), floorControl ? usual : Descriptions.withoutFloor(usual)));
        });
    }

    private void ring(
            PrivateCall call,
            CallLeg leg,
            Headers answerMode,
            List<String> extensions,
            Optional<LocationInfo.Report> location) {
        McpttInfo info = new McpttInfo(
                new UrgentPrivateCall(call, step).indicationsFor(leg, Set.of()).fields(), extensions);
        step.open(
                leg.id(),
                Participants.invitation(ServiceIdentity.CONTROLLING, call.identity(), leg.user(), step)
                        .with(answerMode)
                        .with(Reinvitations.priorityIfUrgent(call.urgency(), step))
                        .withBody(Body.of(leg.ours().orElseThrow(), info).with(location)),
                Optional.empty());
        step.startTimer(
                call.isReplacement(leg.id()) ? PrivateCall.REPLACEMENT_TIMER : PrivateCall.RINGING_TIMER,
                step.settings().invitationTime());
        if (!call.declarations.isEmpty()) {
            call.attendance.invited(leg, call.declarations);
        }
    }

    /**
     * A call ends with either leg, unless it is an emergency and the leg was lost: then that party is called again. The
     * key of a protected call was made for the callee, so its caller cannot be.
     */
    void ended(PrivateCall call, CallLeg leg, String why) {
        boolean bothConnected =
                call.caller.phase() == CallLeg.Phase.CONNECTED && call.callee.phase() == CallLeg.Phase.CONNECTED;
        if (call.urgency() == Urgency.NORMAL
                || Endings.isDeliberate(why)
                || !bothConnected
                || (call.protectsMedia() && leg.equals(call.caller))) {
            call.release();
            return;
        }
        if (call.replaces(leg)) {
            call.promoteReplacement();
            step.startTimer(PrivateCall.RINGING_TIMER, step.settings().invitationTime());
            return;
        }
        call.floor().leave(leg.id());
        step.media().close(leg.id());
        call.put(CallLeg.invited(
                leg.id(), leg.user(), leg.client(), leg.media(), leg.ours().orElseThrow()));
        step.startTimer(PrivateCall.REDIAL_TIMER, REDIAL_TIME);
    }

    void redial(PrivateCall call) {
        boolean callerLost = call.caller.phase() == CallLeg.Phase.INVITED;
        CallLeg lost = callerLost ? call.caller : call.callee;
        Speech other = call.opposite(lost.id()).theirs().flatMap(Speech::in).orElseThrow();
        legTo(Endpoint.of(lost), call.identity(), other, voiceOf(other), call.floorControl)
                .ifPresentOrElse(
                        leg -> {
                            if (callerLost) {
                                call.caller = leg;
                            } else {
                                call.callee = leg;
                            }
                            call.attendance.forget(Endpoint.of(lost));
                            ring(call, leg, Headers.NONE, List.of(), Optional.empty());
                        },
                        call::release);
    }

    /** Rings every radio of a party whose leg has not confirmed the emergency. One party is rung at a time. */
    Optional<LegId> inviteAfresh(PrivateCall call, Endpoint party) {
        CallLeg other = party.equals(Endpoint.of(call.caller)) ? call.callee : call.caller;
        Optional<CallLeg> leg = other.theirs()
                .filter(sdp -> call.replacement.isEmpty())
                .flatMap(Speech::in)
                .flatMap(speech -> legTo(party, call.identity(), speech, voiceOf(speech), call.floorControl));
        leg.ifPresent(ringing -> {
            call.replacement = leg;
            ring(call, ringing, Headers.NONE, List.of(), Optional.empty());
        });
        return leg.map(CallLeg::id);
    }

    void replacementAnswered(PrivateCall call, Event.Response event) {
        SipResponse response = event.response();
        CallLeg leg = call.replacement.orElseThrow();
        boolean usable = response.body()
                .find(Sdp.class)
                .flatMap(sdp -> OfferAnswer.of(leg).read(sdp, step.media()))
                .flatMap(new Negotiation(call, step)::inCallFormat)
                .isPresent();
        if (response.isSuccess() && usable) {
            call.promoteReplacement();
            answered(call, event);
        } else if (response.isFinal()) {
            call.attendance.answered(
                    leg, event.request(), response.isSuccess() ? SipResponse.of(488) : response, call.declarations);
            call.dropReplacement();
        }
    }

    void answered(PrivateCall call, Event.Response event) {
        SipResponse response = event.response();
        CallLeg leg = call.leg(event.leg()).orElse(null);
        if (leg == null) {
            return;
        }
        Headers warnings = response.headers().only("Warning", "Retry-After", "Privacy");
        if (!response.isFinal()) {
            call.invite.ifPresent(waiting -> step.respond(
                    waiting,
                    SipResponse.of(response.status())
                            .with("Contact", ServiceTags.focus(call.identity()))
                            .with(response.headers().only("Privacy"))));
        } else if (!response.isSuccess()) {
            call.release(SipResponse.of(
                            MEANINGFUL.contains(response.status()) || response.status() >= 600
                                    ? response.status()
                                    : 480)
                    .with(warnings));
        } else if (new Negotiation(call, step).accept(leg, response)) {
            call.attendance.answered(leg, event.request(), response, call.declarations);
            step.stopTimer(PrivateCall.RINGING_TIMER);
            call.invite.ifPresent(waiting -> start(call, waiting, warnings));
        } else {
            call.release(Offers.unusable().toResponse(step));
        }
    }

    /** A callee that turns floor control down makes the call full duplex. */
    private void start(PrivateCall call, RequestId invite, Headers warnings) {
        McpttInfo asked = step.unanswered(invite)
                .map(McpttInfo::of)
                .filter(info -> info.is(McpttInfo.Field.EMERGENCY, true))
                .orElse(McpttInfo.EMPTY);
        call.invite = Optional.empty();
        call.settleFormat();
        call.floorControl &= call.callee
                .theirs()
                .flatMap(Speech::in)
                .flatMap(Speech::floorSection)
                .isPresent();
        if (!call.floorControl) {
            step.media().relayEveryone(call.identity());
        }
        call.applyUrgency();
        new Negotiation(call, step)
                .answerCaller(
                        invite,
                        call.caller,
                        McpttInfo.EMPTY
                                .with(McpttInfo.Field.SESSION_TYPE, SessionType.PRIVATE)
                                .indicating(call.urgency()),
                        warnings.with(new PrivateEmergency(call, step).explainRefusedAlert(call.caller, asked)));
        new Reinvitations(call, step).correct(call.caller.id(), call.priority, false);
    }
}
