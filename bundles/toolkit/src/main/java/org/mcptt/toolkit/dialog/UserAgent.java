package org.mcptt.toolkit.dialog;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.mcptt.Endings;

/**
 * The dialogs of one owner: a user, a group or a radio. It sees to tags, sequence numbers, route sets, ACK, CANCEL,
 * glare and session timers, and hands its owner what is left as events. One thread at a time may use it.
 */
public final class UserAgent {
    static final String IN_CALL_METHODS = "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, OPTIONS";

    private final Legs legs;
    private final Sender sender;
    private final Receiver receiver;
    private final ReliableProvisionals provisionals;

    /** A radio refreshes the sessions that it is invited to; a server leaves that to its callers. */
    public UserAgent(DialogHost host, boolean refreshWhenCalled) {
        SessionTimers timers = new SessionTimers(host, refreshWhenCalled);
        legs = new Legs(host);
        provisionals = new ReliableProvisionals(legs);
        sender = new Sender(legs, timers, provisionals);
        receiver = new Receiver(legs, timers, sender, provisionals);
    }

    /** The leg that a message is for, if it is for any: our tag in it. */
    public static Optional<LegId> legOf(SipMessage message) {
        return (message instanceof SipRequest ? message.to() : message.from())
                .tag()
                .map(LegId::new);
    }

    /** Acknowledges and ends a session that a 2xx has set up and that nobody wants. */
    public static void hangUpOn(SipResponse response, Supplier<String> tokens, BiConsumer<String, SipRequest> send) {
        if (response.isSuccess()
                && response.method().equals("INVITE")
                && Dialog.targetIn(response).isPresent()) {
            Dialog dialog = Dialog.ofResponse(response);
            send.accept(tokens.get(), dialog.request("ACK", response.sequence()));
            send.accept(tokens.get(), dialog.request("BYE", response.sequence() + 1));
        }
    }

    /** Takes a request without a To tag. Its leg is named after the transaction. Empty if it has been refused. */
    public Optional<RequestId> onInitialRequest(Hop hop, SipRequest request) {
        return receiver.initial(hop, request);
    }

    /** Takes a request with a To tag. */
    public void onRequest(Hop hop, SipRequest request) {
        Leg leg = legOf(request)
                .map(legs::get)
                .filter(found -> Receiver.belongs(found, hop, request))
                .orElse(null);
        if (request.is("ACK")) {
            if (leg != null) {
                receiver.acknowledged(leg, request);
            }
        } else if (leg == null) {
            legOf(request)
                    .map(legs::get)
                    .filter(named -> Receiver.overtakesAnswer(named, hop, request))
                    .ifPresentOrElse(
                            named -> receiver.beforeAnswer(named, hop, request),
                            () -> legs.reply(hop, request, SipResponse.of(481)));
        } else {
            receiver.inDialog(leg, hop, request);
        }
    }

    public void onCancel(String transaction, SipRequest invite) {
        with(new LegId(transaction), leg -> receiver.cancelled(leg, invite.sequence()));
    }

    public void onResponse(SipResponse response, boolean local) {
        Leg leg = legOf(response).map(legs::get).orElse(null);
        if (leg == null) {
            hangUpOn(response, legs.host::newToken, (token, request) -> legs.host.send(new Hop(token, local), request));
        } else if (leg.local == local && leg.dialog.callId().equals(response.callId())) {
            sender.receive(leg, response);
        }
    }

    public void onTimer(LegId id, LegTimer timer) {
        with(id, leg -> {
            switch (timer) {
                case REPEAT_ANSWER -> receiver.repeatAnswer(leg);
                case REPEAT_PROVISIONAL -> provisionals.repeat(leg);
                case REFRESH -> sender.refresh(leg);
                case GIVE_UP -> sender.giveUp(leg);
                case EXPIRES -> receiver.expired(leg);
                case GLARE -> {
                    leg.backingOff = false;
                    sender.sendDeferred(leg);
                }
                case LAPSE -> {
                    legs.release(leg, "it was not refreshed");
                    sender.end(leg);
                }
            }
        });
    }

    /** Sends a request outside any dialog. It needs From and To, without tags. */
    public void open(LegId id, SipRequest request, boolean local, Optional<RequestId> cause) {
        sender.open(id, request, local, cause);
    }

    /** A BYE ends the leg as {@link #end} does, and gives it these header fields. */
    public void send(LegId id, String method, Headers headers, Body body, Optional<RequestId> cause) {
        Leg leg = legs.get(id);
        if (leg == null || leg.released) {
            legs.fail(cause, 481);
        } else if (method.equals("BYE")) {
            leg.farewell = headers;
            end(id);
        } else {
            sender.send(leg, new Leg.Draft(method, headers, body, cause, false));
        }
    }

    /** Answers a request, unless it has been answered or cancelled. */
    public void respond(RequestId request, SipResponse response) {
        with(request.leg(), leg -> receiver.respond(leg, request.sequence(), response));
    }

    /** The request, while it awaits its final response. */
    public Optional<SipRequest> unanswered(RequestId request) {
        return Optional.ofNullable(legs.get(request.leg()))
                .map(leg -> leg.received.get(request.sequence()))
                .map(Leg.Received::request);
    }

    /** Ends a leg by whatever its state calls for. Its owner hears no more of it. */
    public void end(LegId id) {
        with(id, leg -> {
            if (leg.released) {
                return;
            }
            leg.released = true;
            if (!leg.weOpened && !leg.confirmed) {
                List.copyOf(leg.received.keySet())
                        .forEach(sequence -> receiver.respond(leg, sequence, SipResponse.of(480)));
            } else {
                sender.end(leg);
            }
        });
    }

    /** Ends a call's leg after the response that its owner has given, but that has not been sent yet. */
    public void endOnceAnswered(LegId id) {
        with(id, leg -> leg.released = true);
    }

    /** Ends a leg as {@link #end} does, and tells its owner so. A request that stands alone counts as timed out. */
    public void abort(LegId id, String why) {
        with(id, leg -> {
            if (leg.weOpened && leg.usage == Leg.Usage.NONE) {
                sender.giveUp(leg);
                return;
            }
            leg.farewell = leg.released ? leg.farewell : Endings.lost(why);
            legs.tell(leg, new Event.LegEnded(id, why));
            end(id);
        });
    }

    /** Gives this server's transport the requests that await a response, and that another has taken with it. */
    public void repeatRequests(Predicate<Hop> orphaned) {
        for (Leg leg : legs.all()) {
            leg.sent.replaceAll((sequence, open) -> {
                if (leg.local || leg.released || !orphaned.test(open.hop())) {
                    return open;
                }
                Hop hop = open.hop().through(legs.host.newHop(false).gate());
                legs.host.send(hop, open.request());
                return new Leg.Sent(hop, open.request(), open.draft(), open.initial());
            });
        }
    }

    public List<LegImage> images() {
        return legs.all().stream().map(LegImage::of).toList();
    }

    public void restore(LegImage image) {
        legs.add(image.toLeg());
    }

    /** The legs of calls and subscriptions, without those of requests that stand alone. */
    public List<LegId> lasting() {
        return legs.all().stream()
                .filter(leg -> leg.usage != Leg.Usage.NONE)
                .map(leg -> leg.id)
                .toList();
    }

    public Optional<String> callIdOf(LegId id) {
        return Optional.ofNullable(legs.get(id)).map(leg -> leg.dialog.callId());
    }

    public Set<LegId> legs() {
        return legs.ids();
    }

    public int size() {
        return legs.size();
    }

    private void with(LegId id, Consumer<Leg> action) {
        Leg leg = legs.get(id);
        if (leg != null) {
            action.accept(leg);
        }
    }
}
