package org.mcptt.runtime.cell;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.store.Store;
import org.mcptt.runtime.context.Failures;
import org.mcptt.runtime.mailbox.Outcomes;
import org.mcptt.runtime.mailbox.Timers;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.StoredForm;

/** Keeps the store in step with one key's state. After a failed write, the next one replaces all that the key has. */
final class Durability {
    /** The longest that the answer to a call waits for the store. */
    private static final Duration CALL_STORE_TIME = Duration.ofMillis(100);

    /** The same for the answer to an alert, which its recipients do not wait for. */
    private static final Duration ALERT_STORE_TIME = Duration.ofSeconds(2);

    /** A disk that takes longer than this has failed. */
    static final Duration STORE_TIME = Duration.ofSeconds(5);

    private static final Duration RETRY_TIME = Duration.ofSeconds(5);
    private static final Timers.StoreRetry RETRY = new Timers.StoreRetry();
    private static final CompletableFuture<Boolean> STORED = CompletableFuture.completedFuture(true);

    private final Key key;
    private final Timers timers;
    private CompletableFuture<Boolean> last = STORED;
    private final Cells cells;

    Durability(Cells cells, Key key, Timers timers) {
        this.cells = cells;
        this.key = key;
        this.timers = timers;
    }

    /** Whether the store is known to hold all that it has been given. */
    boolean isSettled() {
        return last.getNow(false);
    }

    /** Writes what has changed, if anything has. The result says whether it was stored. */
    Optional<CompletableFuture<Boolean>> write(@Nullable KeyState before, @Nullable KeyState after) {
        Store.Change change = StoredForm.change(key, before, after, false);
        return change.isEmpty()
                ? Optional.empty()
                : Optional.of(hasFailed() || cells.isReplicated() ? rewrite(after) : submit(change));
    }

    /** Makes sure of the state as it is, for when an earlier write has failed or is still on its way. */
    CompletableFuture<Boolean> confirm(@Nullable KeyState state) {
        return hasFailed() ? rewrite(state) : last;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failure starts the timer again.
    void retry(@Nullable KeyState state) {
        confirm(state);
    }

    private boolean hasFailed() {
        return !last.getNow(true);
    }

    private CompletableFuture<Boolean> rewrite(@Nullable KeyState state) {
        return cells.replication()
                .map(cluster -> follow(cluster.store(key, state), true))
                .orElseGet(() -> submit(StoredForm.change(key, null, state, true)));
    }

    private CompletableFuture<Boolean> submit(Store.Change change) {
        return follow(
                cells.environment
                        .services()
                        .store
                        .peek()
                        .map(store -> store.write(change).handle((done, failure) -> failure == null))
                        .orElseGet(() -> CompletableFuture.completedFuture(false)),
                change.replace());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    private CompletableFuture<Boolean> follow(CompletionStage<Boolean> outcome, boolean whole) {
        CompletableFuture<Boolean> written = Outcomes.within(STORE_TIME, outcome, cells.environment.scheduler());
        // This write holds only the changes, so it counts as stored only if the write before it was.
        last = whole ? written : last.thenCombine(written, Boolean::logicalAnd);
        last.thenAccept(stored -> cells.post(key, cell -> retryIfFailed()));
        return last;
    }

    private void retryIfFailed() {
        if (!hasFailed()) {
            timers.stop(RETRY);
        } else if (!timers.isRunning(RETRY)) {
            timers.start(RETRY, RETRY_TIME);
        }
    }

    /**
     * Holds back the 2xx responses of a step until its state is stored. The rest of the step does not wait, so that a
     * group's floor never waits for the disk. A call or an alert is accepted even if the disk has failed.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    BiConsumer<RequestId, SipResponse> acceptOnce(
            CompletableFuture<Boolean> stored, Event event, Map<RequestId, SipResponse> waiting) {
        boolean onlyIfStored = isPromised(event);
        return (request, acceptance) -> {
            waiting.put(request, acceptance);
            (onlyIfStored ? stored : Outcomes.within(patienceFor(event), stored, cells.environment.scheduler()))
                    .thenAccept(kept -> cells.post(key, cell -> {
                        cell.acceptances.remove(request);
                        cell.dialogs.respond(
                                request,
                                kept || !onlyIfStored
                                        ? acceptance
                                        : Failures.notStored(
                                                cells.environment.settings().get()));
                    }));
        };
    }

    /** Whether a 200 to the event would promise that something outlives a crash. */
    static boolean isPromised(Event event) {
        return event instanceof Event.InitialRequest initial
                && (initial.request().is("REGISTER") || initial.request().is("PUBLISH"));
    }

    private static Duration patienceFor(Event event) {
        return event instanceof Event.InitialRequest initial
                        && initial.request().is("MESSAGE")
                ? ALERT_STORE_TIME
                : CALL_STORE_TIME;
    }
}
