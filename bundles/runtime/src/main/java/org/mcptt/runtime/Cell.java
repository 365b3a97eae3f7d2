package org.mcptt.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.operations.Order;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.dialog.DialogHost;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.LegTimer;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.focus.RosterNotifications;
import org.mcptt.toolkit.mcptt.Tokens;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Everything that is held for one key: the function's state, dialogs, subscriptions, timers and media legs. */
final class Cell implements DialogHost {
    private static final Logger LOG = LoggerFactory.getLogger(Cell.class);

    final Key key;
    final Timers timers;
    final UserAgent dialogs = new UserAgent(this, false);
    final Notifier notifier;

    /** The 2xx responses that wait for the store. */
    final Map<RequestId, SipResponse> acceptances = new HashMap<>(1);

    final Set<LegId> mediaLegs = new HashSet<>();

    /** The name of the partner that each leg is with. */
    final Map<LegId, String> partnerLegs = new HashMap<>();

    private final Engine engine;
    private final Deque<Event> events = new ArrayDeque<>(2);
    private final Durability durability;
    private final Optional<Replica> replica;
    private final Allowance allowance = new Allowance();
    private volatile @Nullable KeyState state;
    private @Nullable Held held;
    private @Nullable Moves moves;
    private @Nullable Instruction instruction;
    /** The step of the event in hand. */
    private @Nullable RecordingStep current;

    /** When the work in hand began to wait for its turn. */
    Instant received;

    private record Instruction(Order order, CompletableFuture<Boolean> done) {}

    /** A step that is neither done nor dropped, because it waits for the store. */
    private record Held(RecordingStep step, KeyState next, CompletableFuture<Boolean> stored) {}

    Cell(Engine engine, Key key, @Nullable KeyState state, Optional<Tenure> tenure) {
        this.state = state;
        this.engine = engine;
        this.key = key;
        this.received = engine.scheduler.now();
        this.timers = new Timers(engine, key);
        this.notifier = new Notifier(dialogs, timers, () -> deliver(new Event.SubscribersChanged()));
        this.durability = new Durability(engine, key, timers);
        replica = tenure.map(held -> new Replica(this, held, engine));
    }

    /** In a cluster, what backs it up. */
    Optional<Replica> replica() {
        return replica;
    }

    /** Goes on from another member's backup. The function is the first to hear of it. */
    void restore(List<Piece> pieces, boolean orderly) {
        Pieces.restore(this, pieces, engine);
        replica.orElseThrow().restore(pieces, orderly);
        Pieces.all(Piece.Acceptance.class, pieces).forEach(piece -> dialogs.respond(piece.request(), piece.response()));
        moves = state != null && dialogs.size() > 0 ? new Moves(engine, this, orderly) : null;
    }

    void tellMoved(boolean arrived) {
        state().filter(held -> key.isFocus())
                .ifPresent(held -> engine.witnesses.tell(
                        observer -> observer.moved(key.id(), held, arrived, engine.scheduler.now())));
    }

    boolean isSentFromHere(Hop hop) {
        return hop.gate().isEmpty() || hop.gate().equals(newHop(false).gate());
    }

    Optional<KeyState> state() {
        return Optional.ofNullable(state);
    }

    boolean isEmpty() {
        return state == null
                && events.isEmpty()
                && dialogs.size() == 0
                && timers.isEmpty()
                && mediaLegs.isEmpty()
                && durability.isSettled()
                && replica.map(Replica::isEmpty).orElse(true);
    }

    void onTimer(Timers.Name name, long number) {
        if (!timers.expire(name, number)) {
            return;
        }
        if (name instanceof Timers.OfFunction timer) {
            deliver(new Event.TimerExpired(timer.name()));
        } else if (name instanceof Timers.OfLeg timer) {
            dialogs.onTimer(timer.leg(), timer.timer());
        } else if (name instanceof Timers.Expiry expiry) {
            notifier.end(expiry.subscription(), "timeout");
        } else if (name instanceof Timers.StoreRetry) {
            durability.retry(state);
        }
    }

    /** The relay has gone, and its ports with it. A call that looks alive but is silent is worse than none. */
    void onMediaLost() {
        List.copyOf(mediaLegs).forEach(leg -> dialogs.abort(leg, "the media relay stopped"));
    }

    void onPartnerLost(String name) {
        Map.copyOf(partnerLegs).forEach((leg, partner) -> {
            if (partner.equals(name)) {
                dialogs.abort(leg, "the partner stopped answering");
            }
        });
    }

    /** A 200 that waits for the store must not be overtaken by the BYE. */
    void end(LegId leg) {
        if (acceptances.keySet().stream().anyMatch(request -> request.leg().equals(leg))) {
            dialogs.endOnceAnswered(leg);
        } else {
            dialogs.end(leg);
        }
    }

    /** Status subscribers are told to subscribe again, and so find whichever server is there then. */
    void endDialogs() {
        List<LegId> notified =
                notifier.matching(subscription -> !subscription.eventPackage().equals(RosterNotifications.PACKAGE));
        notified.forEach(leg -> notifier.end(leg, "deactivated"));
        dialogs.lasting().stream()
                .filter(leg -> !notified.contains(leg))
                .forEach(leg -> dialogs.abort(leg, "the server was drained"));
    }

    /** Whether a request from a radio is within its user's rate. */
    boolean admits(SipRequest request) {
        return !key.facesRadios()
                || allowance.admits(
                        Claims.isUrgent(request),
                        engine.scheduler.now(),
                        engine.settings().requestsPerSecond());
    }

    /** Handles the queued events. If it throws {@link NotYetException}, it goes on from there when called again. */
    void drain() {
        try {
            if (moves != null) {
                moves.begin();
            }
            if (instruction != null) {
                obey(instruction);
                instruction = null;
            }
            do {
                for (Event event = events.peek(); event != null; event = events.peek()) {
                    handleOnce(event);
                    events.remove();
                    if (moves != null) {
                        moves.saw(event);
                    }
                }
                sendNotifications();
            } while (!events.isEmpty());
        } finally {
            current = null;
        }
    }

    /** A step that fails while it is carried out has taken effect in part. Handled again, it would block the key for good. */
    private void handleOnce(Event event) {
        try {
            if (!notifier.takes(event)) {
                handle(event);
            }
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (RuntimeException failure) {
            LOG.error("{} was carried out only in part for {}", event.getClass().getSimpleName(), key.id(), failure);
        }
    }

    void instruct(Order order, CompletableFuture<Boolean> done) {
        instruction = new Instruction(order, done);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    private void obey(Instruction given) {
        RecordingStep step = new RecordingStep(engine, this);
        KeyState next;
        try {
            next = engine.handlerOf(key).obey(key.id(), state, given.order(), step);
        } catch (NotYetException waiting) {
            step.discard();
            throw waiting;
        } catch (RuntimeException refused) {
            step.discard();
            given.done().completeExceptionally(refused);
            return;
        }
        Optional<CompletableFuture<Boolean>> written = durability.write(state, next);
        commit(next, Optional.empty());
        step.apply(dialogs::respond);
        written.orElseGet(() -> CompletableFuture.completedFuture(true)).thenAccept(given.done()::complete);
    }

    private void handle(Event event) {
        if (held != null) {
            resume(held, (Event.InitialRequest) event);
            return;
        }
        RecordingStep step = new RecordingStep(engine, this);
        current = step;
        KeyState next;
        try {
            if (event instanceof Event.Review) {
                // With no policy every answer is no, and a review would then take away all that users have.
                engine.services.policies.require();
            }
            next = engine.handlerOf(key).handle(key.id(), state, event, step);
        } catch (NotYetException waiting) {
            step.discard();
            throw waiting;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
            step.discard();
            LogContext.enter(event, this);
            try {
                failed(event, failure, step);
            } finally {
                LogContext.leave();
            }
            return;
        }
        Optional<CompletableFuture<Boolean>> written = durability.write(state, next);
        Optional<Event.InitialRequest> promise =
                Optional.of(event).filter(Durability::isPromised).map(Event.InitialRequest.class::cast);
        if (promise.isPresent() && key.role() == Role.PARTICIPATING) {
            held = new Held(step, next, written.orElseGet(() -> durability.confirm(next)));
            resume(held, promise.get());
        } else {
            commit(next, Optional.of(event));
            step.apply(written.or(() -> promise.map(request -> durability.confirm(next)))
                    .map(stored -> acceptOnceStored(stored, promise.isPresent(), Durability.patienceFor(event)))
                    .orElse(dialogs::respond));
        }
    }

    /** A user's request takes effect only once it is stored, and not at all if it cannot be. */
    private void resume(Held waiting, Event.InitialRequest request) {
        if (!waiting.stored().isDone()) {
            throw new NotYetException(waiting.stored());
        }
        held = null;
        if (waiting.stored().join()) {
            commit(waiting.next(), Optional.of(request));
            waiting.step().apply(dialogs::respond);
        } else {
            waiting.step().discard();
            dialogs.respond(request.id(), Failures.notStored(engine.settings()));
        }
    }

    /** A group's floor never waits for the disk, so only the 200 does. A call is accepted even if the disk has failed. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    private BiConsumer<RequestId, SipResponse> acceptOnceStored(
            CompletableFuture<Boolean> stored, boolean onlyIfStored, Duration patience) {
        return (request, acceptance) -> {
            acceptances.put(request, acceptance);
            (onlyIfStored ? stored : Durability.within(patience, stored, engine.scheduler))
                    .thenAccept(kept -> engine.cells.post(key, cell -> {
                        cell.acceptances.remove(request);
                        cell.dialogs.respond(
                                request, kept || !onlyIfStored ? acceptance : Failures.notStored(engine.settings()));
                    }));
        };
    }

    void commit(KeyState next, Optional<Event> event) {
        if (key.isFocus() && !engine.witnesses.all.isEmpty()) {
            Observer.Change change =
                    new Observer.Change(key.id(), state(), next, event, received, engine.scheduler.now());
            engine.witnesses.tell(observer -> observer.changed(change));
        }
        if (!(state instanceof UserState before
                && next instanceof UserState after
                && before.clients().equals(after.clients()))) {
            engine.cells.aliases.change(key, state == null ? Set.of() : state.aliases(), next.aliases());
        }
        KeyState earlier = state;
        state = next.isEmpty() ? null : next;
        engine.procedures.stateChanged(key, earlier, next);
    }

    /** A request is refused. Any other event leaves the state as it was, and takes down at most its own leg. */
    private void failed(Event event, Throwable failure, Context context) {
        if (event instanceof Event.InitialRequest initial) {
            dialogs.respond(initial.id(), Failures.toResponse(failure, initial.request(), context));
        } else if (event instanceof Event.InDialogRequest inDialog) {
            dialogs.respond(inDialog.id(), Failures.toResponse(failure, inDialog.request(), context));
        } else if (failure instanceof MissingServiceException missing) {
            throw missing.keepWaiting();
        } else {
            LOG.error("{} failed for {}", event.getClass().getSimpleName(), key.id(), failure);
            if (event instanceof Event.Response response) {
                response.cause().ifPresent(cause -> dialogs.respond(cause, SipResponse.of(500)));
                dialogs.abort(response.leg(), "its response could not be handled");
            }
        }
    }

    private void sendNotifications() {
        try {
            notifier.flush(name -> engine.handlerOf(key).eventPackage(name, key.id(), state, new EventContext(engine)));
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (MissingServiceException missing) {
            throw missing.keepWaiting();
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
            LOG.error("Notifications failed for {}", key.id(), failure);
            notifier.abandonWaiting();
        }
    }

    @Override
    public String newToken() {
        return Tokens.next();
    }

    @Override
    public void send(Hop hop, SipRequest request) {
        emit(new Output.Request(hop, request));
    }

    @Override
    public void cancel(Hop hop, SipRequest invite) {
        emit(new Output.Cancel(hop, invite));
    }

    @Override
    public void respond(Hop hop, SipResponse response) {
        emit(new Output.Response(hop, response));
    }

    private void emit(Output output) {
        replica.ifPresentOrElse(backup -> backup.hold(output), () -> engine.egress.emit(key, output, Optional.empty()));
    }

    @Override
    public Hop newHop(boolean local) {
        return new Hop(newToken(), local)
                .through(engine.node()
                        .filter(node -> !local)
                        .map(node -> new Hop.Gate(node.view().self(), Optional.empty())));
    }

    @Override
    public SipResponse complete(Hop hop, SipRequest request, SipResponse response) {
        return engine.egress.complete(hop, request, response, Optional.of(key), Optional.ofNullable(current));
    }

    @Override
    public void startTimer(LegId leg, LegTimer timer, Duration after) {
        timers.start(new Timers.OfLeg(leg, timer), after);
    }

    @Override
    public void stopTimer(LegId leg, LegTimer timer) {
        timers.stop(new Timers.OfLeg(leg, timer));
    }

    @Override
    public void deliver(Event event) {
        events.add(event);
    }

    @Override
    public boolean takesRefer(LegId leg) {
        return state instanceof UserState user && user.sessions().containsKey(leg);
    }

    @Override
    public boolean givesWayTo(LegId from, Body body) {
        return Claims.isUrgent(body) && Claims.comesFromUser(key.role(), state(), from);
    }

    @Override
    public void closed(LegId leg) {
        engine.cells.disown(leg);
        partnerLegs.remove(leg);
    }
}
