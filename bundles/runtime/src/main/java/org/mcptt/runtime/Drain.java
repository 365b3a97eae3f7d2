package org.mcptt.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.mcptt.CallView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Empties the server: no new calls but urgent ones, and at a deadline, BYE and final NOTIFYs. A member that its cluster can spare hands everything over instead. */
public final class Drain {
    /** The longest that a handover is waited for. */
    static final Duration HANDOVER_TIME = Duration.ofSeconds(30);

    /** Long enough for the core's probes to find that this member is not ready. */
    private static final Duration LINGER_TIME = Duration.ofMillis(1500);

    private static final Logger LOG = LoggerFactory.getLogger(Drain.class);
    private static final Duration PAUSE = Duration.ofMillis(100);
    /** Long enough for a lost BYE to be sent once more. */
    private static final Duration FAREWELL_TIME = Duration.ofMillis(700);

    /** How long ordinary calls may go on, and how long urgent ones. */
    public record Times(Duration ordinary, Duration urgent) {
        static Times from(Config config) {
            return new Times(
                    Duration.ofSeconds(config.number("drain.seconds", 10, 0, 3600)),
                    Duration.ofSeconds(config.number("drain.emergency-seconds", 60, 0, 3600)));
        }
    }

    private record Run(Instant ordinaryEnd, Instant urgentEnd, CompletableFuture<Boolean> emptied) {}

    private final Engine engine;
    private volatile @Nullable Run run;

    Drain(Engine engine) {
        this.engine = engine;
    }

    /** The result is true once the server is empty, and false if the drain was called off or begun again. */
    public synchronized CompletableFuture<Boolean> begin(Times times) {
        cancel();
        Instant now = engine.scheduler.now();
        Run begun = new Run(
                now.plus(times.ordinary()),
                now.plus(Collections.max(List.of(times.ordinary(), times.urgent()))),
                new CompletableFuture<>());
        run = begun;
        Node spared = engine.node().filter(Node::canBeSpared).orElse(null);
        if (spared != null) {
            LOG.info("Draining: the other members take over");
            spared.wantShards(false);
            awaitHandover(begun, spared, now);
            return begun.emptied();
        }
        LOG.info("Draining: calls end by {}, and emergency calls by {}", begun.ordinaryEnd(), begun.urgentEnd());
        engine.scheduler.execute(() -> advance(begun));
        return begun.emptied();
    }

    public synchronized void cancel() {
        Optional.ofNullable(run).ifPresent(old -> old.emptied().complete(false));
        run = null;
        engine.node().ifPresent(node -> node.wantShards(true));
    }

    private void awaitHandover(Run current, Node node, Instant begun) {
        Duration taken = Duration.between(begun, engine.scheduler.now());
        if (taken.compareTo(node.steward.all().findAny().isEmpty() ? LINGER_TIME : HANDOVER_TIME) >= 0) {
            current.emptied().complete(true);
        } else if (!current.emptied().isDone()) {
            engine.scheduler.schedule(PAUSE, () -> awaitHandover(current, node, begun));
        }
    }

    boolean isOn() {
        return run != null;
    }

    /** Those who come to the aid of a group in an emergency are let in as well. */
    void screen(SipRequest request) {
        if (isOn() && Claims.asksForCall(request) && !Claims.isUrgent(request) && !joinsUrgentCall(request)) {
            throw new Refusal(
                    SipResponse.of(503).with("Retry-After", 5),
                    "the server is draining, and takes only emergency calls");
        }
    }

    private boolean joinsUrgentCall(SipRequest request) {
        return request.body()
                .find(McpttInfo.class)
                .flatMap(info -> info.get(McpttInfo.Field.REQUEST_URI))
                .flatMap(SipUri::tryParseIdentity)
                .flatMap(group -> engine.cells.stateOf(
                        new Key(Role.CONTROLLING, group.canonical().toString())))
                .flatMap(Drain::callIn)
                .filter(urgency -> urgency != Urgency.NORMAL)
                .isPresent();
    }

    private synchronized void advance(Run current) {
        if (!current.equals(run)) {
            return;
        }
        Instant now = engine.scheduler.now();
        boolean waiting = false;
        for (Key key : engine.cells.withDialogs()) {
            Optional<Urgency> call = engine.cells.stateOf(key).flatMap(Drain::callIn);
            if (call.isPresent()
                    && now.isBefore(call.get() == Urgency.NORMAL ? current.ordinaryEnd() : current.urgentEnd())) {
                waiting = true;
            } else if (call.isPresent() && key.role() != Role.PARTICIPATING) {
                engine.cells.post(key, Cell::endDialogs);
            }
        }
        if (waiting) {
            engine.scheduler.schedule(PAUSE, () -> engine.scheduler.execute(() -> advance(current)));
            return;
        }
        Set<Key> left = engine.cells.withDialogs();
        left.forEach(key -> engine.cells.post(key, Cell::endDialogs));
        engine.scheduler.schedule(
                left.isEmpty() ? Duration.ZERO : FAREWELL_TIME,
                () -> current.emptied().complete(true));
    }

    /** How urgent a key's call is, if it has one. The participating function does not know. */
    private static Optional<Urgency> callIn(KeyState state) {
        return state instanceof UserState user
                ? user.bridges().values().stream()
                        .filter(bridge -> bridge.call().isPresent())
                        .findAny()
                        .map(bridge -> Urgency.NORMAL)
                : CallView.of("", state).map(CallView::urgency);
    }
}
