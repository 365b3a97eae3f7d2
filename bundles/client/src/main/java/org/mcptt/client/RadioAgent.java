package org.mcptt.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.dialog.DialogHost;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.LegTimer;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.socket.EventLoops;

/** The dialogs of one radio, and which call or subscription each belongs to. It is used on the fleet's thread only. */
final class RadioAgent implements DialogHost {
    final UserAgent dialogs = new UserAgent(this, true);

    volatile Optional<Digest> digest = Optional.empty();

    private record TimerName(LegId leg, LegTimer timer) {}

    private final Fleet fleet;
    private final BiConsumer<RequestId, SipRequest> initialRequests;
    private final Map<LegId, Consumer<Event>> handlers = new HashMap<>();
    private final Map<TimerName, Future<?>> timers = new HashMap<>();
    private final Deque<Runnable> queued = new ArrayDeque<>();

    RadioAgent(Fleet fleet, BiConsumer<RequestId, SipRequest> initialRequests) {
        this.fleet = fleet;
        this.initialRequests = initialRequests;
    }

    /** Runs an action on the fleet's thread, from any thread. */
    void post(Runnable action) {
        EventLoops.run(fleet.loop, () -> run(action));
    }

    /** Runs an action, and then handles the events that it caused. */
    void run(Runnable action) {
        action.run();
        for (Runnable next = queued.poll(); next != null; next = queued.poll()) {
            next.run();
        }
    }

    void onRequest(Hop hop, SipRequest request) {
        run(() -> {
            if (request.to().tag().isPresent()) {
                dialogs.onRequest(hop, request);
            } else {
                fleet.owners.put(new LegId(hop.transaction()), this);
                dialogs.onInitialRequest(hop, request).ifPresent(id -> initialRequests.accept(id, request));
            }
        });
    }

    LegId open(SipRequest request, Consumer<Event> handler) {
        LegId leg = new LegId(newToken());
        fleet.owners.put(leg, this);
        handle(leg, handler);
        dialogs.open(
                leg,
                request.with("Route", Address.of(fleet.settings.nextHop().with("lr", ""))),
                false,
                Optional.empty());
        return leg;
    }

    /** Sends a request outside any dialog. It may be called from any thread. */
    CompletableFuture<SipResponse> ask(SipRequest request) {
        CompletableFuture<SipResponse> outcome = new CompletableFuture<>();
        post(() -> open(request, event -> {
            if (event instanceof Event.Response answered) {
                settle(outcome, answered.response());
            }
        }));
        return outcome;
    }

    void handle(LegId leg, Consumer<Event> handler) {
        handlers.put(leg, handler);
    }

    /** Completes a future with a final response: normally for 2xx, and with {@link RefusedException} otherwise. */
    static void settle(CompletableFuture<SipResponse> outcome, SipResponse response) {
        if (response.isSuccess()) {
            outcome.complete(response);
        } else if (response.isFinal()) {
            outcome.completeExceptionally(new RefusedException(response));
        }
    }

    @Override
    public String newToken() {
        return Tokens.next();
    }

    @Override
    public void send(Hop hop, SipRequest request) {
        fleet.transport.send(hop.transaction(), request.withBody(fleet.encoded(request.body())));
    }

    @Override
    public void cancel(Hop hop, SipRequest invite) {
        fleet.transport.cancel(hop.transaction());
    }

    @Override
    public void respond(Hop hop, SipResponse response) {
        fleet.transport.respond(hop.transaction(), response.withBody(fleet.encoded(response.body())));
    }

    @Override
    public Optional<Header> credentials(SipRequest request, SipResponse challenge) {
        return digest.flatMap(own -> own.answer(request, challenge, newToken()));
    }

    @Override
    public void startTimer(LegId leg, LegTimer timer, Duration after) {
        stopTimer(leg, timer);
        timers.put(
                new TimerName(leg, timer),
                fleet.loop.schedule(
                        () -> run(() -> dialogs.onTimer(leg, timer)), after.toMillis(), TimeUnit.MILLISECONDS));
    }

    @Override
    public void stopTimer(LegId leg, LegTimer timer) {
        Optional.ofNullable(timers.remove(new TimerName(leg, timer))).ifPresent(running -> running.cancel(false));
    }

    @Override
    public void deliver(Event event) {
        queued.add(() -> legOf(event).map(handlers::get).ifPresent(handler -> handler.accept(event)));
    }

    private static Optional<LegId> legOf(Event event) {
        return event instanceof Event.OnLeg onLeg ? Optional.of(onLeg.leg()) : Optional.empty();
    }

    @Override
    public void closed(LegId leg) {
        fleet.owners.remove(leg);
        queued.add(() -> handlers.remove(leg));
    }
}
