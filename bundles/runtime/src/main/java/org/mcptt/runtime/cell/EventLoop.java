package org.mcptt.runtime.cell;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.operations.Order;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.context.EventContext;
import org.mcptt.runtime.context.Failures;
import org.mcptt.runtime.service.MissingServiceException;
import org.mcptt.runtime.service.ProcedureHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the queued events of one cell to its procedure, one at a time, and carries out what the procedure asks for. */
public final class EventLoop {
    private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);

    private record PendingOrder(Order order, CompletableFuture<Boolean> done) {}

    /** A step that is neither carried out nor dropped, because it waits for the store. */
    private record HeldStep(RecordingStep step, KeyState next, CompletableFuture<Boolean> stored) {}

    private final Cell cell;
    private final Cells cells;
    private final Deque<Event> queue = new ArrayDeque<>(2);
    private @Nullable HeldStep held;
    private @Nullable MediaRelocation relocation;
    private @Nullable PendingOrder pendingOrder;
    private @Nullable RecordingStep current;

    /** When the work in hand began to wait for its turn. */
    Instant received;

    EventLoop(Cell cell, Cells cells) {
        this.cell = cell;
        this.cells = cells;
        received = cells.environment.scheduler().now();
    }

    public void add(Event event) {
        queue.add(event);
    }

    /** The result completes once the order has been carried out and stored. */
    public void add(Order order, CompletableFuture<Boolean> done) {
        pendingOrder = new PendingOrder(order, done);
    }

    /** The cell has come from another member of the cluster. Its procedure moves the media before it gets any event. */
    public void relocate(boolean orderly) {
        relocation =
                cell.state().isPresent() && cell.dialogs.size() > 0 ? new MediaRelocation(cell, cells, orderly) : null;
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    Optional<RecordingStep> currentStep() {
        return Optional.ofNullable(current);
    }

    private ProcedureHandler<?> procedure() {
        return cells.environment.services().procedures.require(cell.key.procedure());
    }

    private @Nullable KeyState state() {
        return cell.state().orElse(null);
    }

    /** Handles the queued events. If it throws {@link NotYetException}, it goes on from there when called again. */
    void run() {
        try {
            if (relocation != null) {
                relocation.begin();
            }
            if (pendingOrder != null) {
                obey(pendingOrder);
                pendingOrder = null;
            }
            do {
                for (Event event = queue.peek(); event != null; event = queue.peek()) {
                    handleOnce(event);
                    queue.remove();
                    if (relocation != null) {
                        relocation.saw(event);
                    }
                }
                sendNotifications();
            } while (!queue.isEmpty());
        } finally {
            current = null;
        }
    }

    /**
     * A step that fails while it is carried out has taken effect in part. Handled again, it would block the key for
     * good.
     */
    private void handleOnce(Event event) {
        try {
            if (!cell.notifier.takes(event)) {
                handle(event);
            }
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (RuntimeException failure) {
            LOG.error(
                    "{} was carried out only in part for {}", event.getClass().getSimpleName(), cell.key.id(), failure);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    private void obey(PendingOrder given) {
        RecordingStep step = new RecordingStep(cells, cell);
        KeyState next;
        try {
            next = procedure().obey(cell.key.id(), state(), given.order(), step);
        } catch (NotYetException waiting) {
            step.discard();
            throw waiting;
        } catch (RuntimeException refused) {
            step.discard();
            given.done().completeExceptionally(refused);
            return;
        }
        Optional<CompletableFuture<Boolean>> written = cell.durability.write(state(), next);
        cells.changes.commit(cell, next, Optional.empty());
        step.apply(cell.dialogs::respond);
        written.orElseGet(() -> CompletableFuture.completedFuture(true)).thenAccept(given.done()::complete);
    }

    private void handle(Event event) {
        if (held != null) {
            applyOnceStored(held, (Event.InitialRequest) event);
            return;
        }
        RecordingStep step = new RecordingStep(cells, cell);
        current = step;
        KeyState next;
        try {
            if (event instanceof Event.Review) {
                // With no policy every answer is no, and a review would then take away all that users have.
                cells.environment.services().policies.require();
            }
            next = procedure().handle(cell.key.id(), state(), event, step);
        } catch (NotYetException waiting) {
            step.discard();
            throw waiting;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
            step.discard();
            LogContext.enter(event, cell);
            try {
                failed(event, failure, step);
            } finally {
                LogContext.leave();
            }
            return;
        }
        apply(event, step, next);
    }

    private void apply(Event event, RecordingStep step, KeyState next) {
        Durability durability = cell.durability;
        Optional<CompletableFuture<Boolean>> written = durability.write(state(), next);
        boolean promised = Durability.isPromised(event);
        if (promised && cell.key.isIn(SharedSlice.USERS)) {
            held = new HeldStep(step, next, written.orElseGet(() -> durability.confirm(next)));
            applyOnceStored(held, (Event.InitialRequest) event);
        } else {
            cells.changes.commit(cell, next, Optional.of(event));
            step.apply(written.or(() -> promised ? Optional.of(durability.confirm(next)) : Optional.empty())
                    .map(stored -> durability.acceptOnce(stored, event, cell.acceptances))
                    .orElse(cell.dialogs::respond));
        }
    }

    /** A user's request takes effect only once it is stored, and not at all if it cannot be. */
    private void applyOnceStored(HeldStep waiting, Event.InitialRequest request) {
        if (!waiting.stored().isDone()) {
            throw new NotYetException(waiting.stored());
        }
        held = null;
        if (waiting.stored().join()) {
            cells.changes.commit(cell, waiting.next(), Optional.of(request));
            waiting.step().apply(cell.dialogs::respond);
        } else {
            waiting.step().discard();
            cell.dialogs.respond(request.id(), Failures.notStored(waiting.step().settings()));
        }
    }

    /** A request is refused. Any other event leaves the state as it was, and takes down at most its own leg. */
    private void failed(Event event, Throwable failure, Context context) {
        if (event instanceof Event.InitialRequest initial) {
            cell.dialogs.respond(initial.id(), Failures.toResponse(failure, initial.request(), context));
        } else if (event instanceof Event.InDialogRequest inDialog) {
            cell.dialogs.respond(inDialog.id(), Failures.toResponse(failure, inDialog.request(), context));
        } else if (failure instanceof MissingServiceException missing) {
            throw missing.keepWaiting();
        } else {
            LOG.error("{} failed for {}", event.getClass().getSimpleName(), cell.key.id(), failure);
            if (event instanceof Event.Response response) {
                response.cause().ifPresent(cause -> cell.dialogs.respond(cause, SipResponse.of(500)));
                cell.dialogs.abort(response.leg(), "its response could not be handled");
            }
        }
    }

    private void sendNotifications() {
        try {
            cell.notifier.flush(name ->
                    procedure().eventPackage(name, cell.key.id(), state(), new EventContext(cells.environment)));
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (MissingServiceException missing) {
            throw missing.keepWaiting();
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
            LOG.error("Notifications failed for {}", cell.key.id(), failure);
            cell.notifier.abandonWaiting();
        }
    }
}
