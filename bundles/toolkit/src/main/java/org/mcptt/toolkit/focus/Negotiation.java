package org.mcptt.toolkit.focus;

import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.Anchor;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.Splice;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.CallVoice;
import org.mcptt.toolkit.sdp.FloorTerms;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/**
 * Offers and answers, and what they mean for the relay and the floor (TS 24.379 clause 6.3.3.2, TS 24.380 clause 14).
 */
public final class Negotiation {
    private final Session call;
    private final Step step;

    public Negotiation(Session call, Step step) {
        this.call = call;
        this.step = step;
    }

    public static boolean supportsQueueing(Context context) {
        return context.directory().service().floor().queueDepth() > 0;
    }

    /** Ports for a caller: those of its pre-established session, or else new ones. */
    public static LocalMedia portsFor(LegId leg, SipRequest invite, Speech offer, SessionIdentity session, Step step) {
        return borrowed(leg, invite, session, step)
                .or(() -> step.media()
                        .open(leg, session, Optional.of(offer.peer().voice().getAddress())))
                .orElseThrow(Offers::noPorts);
    }

    private static Optional<LocalMedia> borrowed(LegId leg, SipMessage message, SessionIdentity session, Step step) {
        Optional<Anchor> anchor = message.body().find(Anchor.class);
        anchor.ifPresent(lent -> step.media().borrow(leg, session, lent));
        return anchor.map(Anchor::ports);
    }

    /** Takes an invited user's 200, and connects the leg. False if its answer cannot be used. */
    public boolean accept(CallLeg invited, SipResponse ok) {
        Optional<LocalMedia> lent = borrowed(invited.id(), ok, call.identity(), step);
        CallLeg leg = lent.map(invited::withMedia).orElse(invited).withAlias(ShownIdentity.aliasIn(ok));
        boolean spliced = ok.body().find(Splice.class).isPresent();
        Optional<Speech> answer =
                spliced ? Speech.in(ok) : usable(leg, ok.body().find(Sdp.class));
        answer.ifPresent(theirs -> {
            connect(
                    leg,
                    ShownIdentity.shownAs(leg.user(), ok, step),
                    OfferAnswer.of(leg).taking(theirs),
                    false);
            if (lent.isEmpty() && !spliced) {
                followFamily(leg.id());
            }
        });
        return answer.isPresent();
    }

    private void followFamily(LegId id) {
        call.leg(id)
                .filter(leg -> OfferAnswer.of(leg).owesAddress())
                .ifPresent(leg -> step.send(
                        id,
                        "INVITE",
                        Reinvitations.priorityIfUrgent(call.urgency(), step),
                        Body.of(offerAgain(leg)),
                        Optional.empty()));
    }

    /** Our next offer on a leg that is connected. */
    public Sdp offerAgain(CallLeg leg) {
        Sdp offer = OfferAnswer.of(leg).offerAgain();
        call.put(leg.connected(leg.shownAs(), offer, leg.theirs().orElseThrow()));
        return offer;
    }

    private Optional<Speech> usable(CallLeg leg, Optional<Sdp> description) {
        return description
                .flatMap(sdp -> OfferAnswer.of(leg).read(sdp, step.media()))
                .flatMap(this::inCallFormat);
    }

    /** The description, with the first of its formats that the call takes. */
    public Optional<Speech> inCallFormat(Speech theirs) {
        return theirs.choosing(call::takes);
    }

    /** Clause 6.3.3.2.3: the 200 to a user who started or joined the call. */
    public void answerCaller(RequestId invite, CallLeg leg, McpttInfo info, Headers more) {
        Speech offer = leg.theirs().flatMap(Speech::in).orElseThrow();
        step.respond(
                invite,
                SipResponse.of(200)
                        .with("Contact", ServiceTags.focus(call.identity()))
                        .with("P-Asserted-Identity", Address.of(step.settings().identity(ServiceIdentity.CONTROLLING)))
                        .with("Supported", "tdialog")
                        .with(more)
                        .withBody(Body.of(answer(leg, offer, offer.terms().implicitRequest()), info)));
    }

    /** The leg that a re-INVITE or UPDATE is for, once it is certain that the offer in it can be answered. */
    public CallLeg checkReoffer(RequestId id, SipRequest request) {
        CallLeg leg = call.leg(id.leg())
                .filter(found -> found.phase() == CallLeg.Phase.CONNECTED)
                .orElseThrow(() -> new Refusal(491, "the call is being set up or released"));
        Optional<Sdp> offered = request.body().find(Sdp.class);
        if (offered.isPresent() && usable(leg, offered).isEmpty()) {
            throw Offers.unusable();
        }
        return leg;
    }

    /** A re-INVITE or UPDATE: hold, a new address, or just a refresh. If it is refused, the media stays as it was. */
    public void reoffer(RequestId id, SipRequest request, Headers more) {
        CallLeg leg = checkReoffer(id, request);
        boolean urgent = request.body()
                .find(McpttInfo.class)
                .filter(info -> info.urgency() != Urgency.NORMAL)
                .isPresent();
        Optional<Sdp> answer = usable(leg, request.body().find(Sdp.class))
                .map(offer ->
                        urgent && offer.terms().implicitRequest() ? answer(leg, offer, true) : answerAgain(leg, offer))
                .or(() -> Optional.of(leg)
                        .filter(unoffered -> request.is("INVITE"))
                        .map(this::offerAgain));
        step.respond(
                id,
                SipResponse.of(200)
                        .with("Supported", "tdialog")
                        .with(more)
                        .withBody(answer.map(Body::of).orElse(Body.EMPTY)));
    }

    /** A refresh repeats the first offer, and its implicit request is not a new press of the button. */
    private Sdp answerAgain(CallLeg leg, Speech offer) {
        Speech earlier = leg.theirs().flatMap(Speech::in).orElseThrow();
        Sdp ours = leg.ours().orElseThrow();
        Sdp afresh = answerTo(leg, offer, false, false);
        if (offer.sdp().equals(earlier.sdp())
                && Speech.in(ours).map(Speech::audio).equals(Speech.in(afresh).map(Speech::audio))) {
            return ours;
        }
        return answer(
                leg,
                offer,
                offer.terms().implicitRequest()
                        && !earlier.terms().implicitRequest()
                        && !earlier.sdp().origin().equals(offer.sdp().origin()));
    }

    public void lateAnswer(LegId id, Sdp description) {
        call.leg(id)
                .filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED)
                .ifPresent(leg -> usable(leg, Optional.of(description))
                        .ifPresent(answer ->
                                connect(leg, leg.shownAs(), OfferAnswer.of(leg).taking(answer), false)));
    }

    /** Whether the floor is granted is known only once the leg has joined it, so the answer is written twice. */
    private Sdp answer(CallLeg leg, Speech offer, boolean implicitRequest) {
        OfferAnswer offered = OfferAnswer.of(leg).taking(offer);
        connect(leg, leg.shownAs(), offered.having(answerTo(leg, offer, false, false)), implicitRequest);
        boolean taken = implicitRequest && call.hasStarted();
        boolean granted = taken && offer.terms().granted() && call.holdsFloor(leg.id());
        Sdp sent = offered.having(answerTo(leg, offer, taken, granted)).ours().orElseThrow();
        call.put(leg.withMedia(offered.ports()).connected(leg.shownAs(), sent, offer.sdp()));
        return sent;
    }

    private Sdp answerTo(CallLeg leg, Speech offer, boolean implicitRequest, boolean granted) {
        // The leg's own earlier mode set must not outlive it.
        CallVoice others = CallVoice.among(
                call.allLegs().filter(other -> !other.id().equals(leg.id())).flatMap(other -> other.theirs().stream()),
                call.format(),
                call.protectsMedia());
        return call.complete(
                leg, OfferAnswer.of(leg).answer(offer, others, termsFor(leg, offer, implicitRequest, granted)));
    }

    /** TS 24.380 clause 14.3: an answer has no parameter that the offer lacked, but for our SSRC. */
    private FloorTerms termsFor(CallLeg leg, Speech offer, boolean implicitRequest, boolean granted) {
        return new FloorTerms(
                offer.terms().queueing() && supportsQueueing(step),
                offer.terms().priority().map(asked -> Math.min(asked, call.priorityOf(leg.user()))),
                granted,
                implicitRequest,
                Optional.of(leg.media().floorSsrc()));
    }

    /** TS 24.380 clause 14.2. */
    public static Sdp offer(LocalMedia ports, CallVoice voice, int priority, Step step) {
        return OfferAnswer.at(ports)
                .offer(
                        voice,
                        new FloorTerms(
                                supportsQueueing(step),
                                Optional.of(priority),
                                false,
                                false,
                                Optional.of(ports.floorSsrc())));
    }

    /** While the caller waits, those who have answered stay off the floor, so that the caller has the first word. */
    private void connect(CallLeg leg, McpttId shownAs, OfferAnswer settled, boolean implicitRequest) {
        CallLeg connected = leg.withMedia(settled.ports())
                .connected(
                        shownAs, settled.ours().orElseThrow(), settled.theirs().orElseThrow());
        call.put(connected);
        RemoteMedia peer = settled.agreed();
        step.media()
                .connect(leg.id(), peer, call.protectsMedia() || peer.format().secure());
        if (call.hasStarted()) {
            call.admit(connected, implicitRequest);
        }
    }
}
