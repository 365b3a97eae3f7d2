package org.mcptt.runtime.management;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.Urgency;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.config.DrainTimes;
import org.mcptt.runtime.dispatch.DrainFilter;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.replication.ClusterMember;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.SharedStates;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Empties the server: no new calls but urgent ones, and at a deadline, BYE and final NOTIFYs. A member that its cluster
 * can spare hands everything over instead.
 */
public final class Drain {
    /** The longest that a handover is waited for. */
    public static final Duration HANDOVER_TIME = Duration.ofSeconds(30);

    /** Long enough for the core's probes to find that this member is not ready. */
    private static final Duration LINGER_TIME = Duration.ofMillis(1500);

    private static final Logger LOG = LoggerFactory.getLogger(Drain.class);
    private static final Duration PAUSE = Duration.ofMillis(100);
    /** Long enough for a lost BYE to be sent once more. */
    private static final Duration FAREWELL_TIME = Duration.ofMillis(700);

    private record Run(Instant ordinaryEnd, Instant urgentEnd, CompletableFuture<Boolean> emptied) {}

    private final Scheduler scheduler;
    private @Nullable Run run;
    private final Cells cells;
    final DrainFilter filter;
    private final Optional<ClusterMember> member;

    public Drain(Cells cells, DrainFilter filter, Optional<ClusterMember> member) {
        this.cells = cells;
        this.filter = filter;
        this.member = member;
        scheduler = cells.environment.scheduler();
    }

    /** The result is true once the server is empty, and false if the drain was called off or begun again. */
    public synchronized CompletableFuture<Boolean> begin(DrainTimes times) {
        cancel();
        Instant now = scheduler.now();
        Run begun = new Run(
                now.plus(times.ordinary()),
                now.plus(Collections.max(List.of(times.ordinary(), times.urgent()))),
                new CompletableFuture<>());
        run = begun;
        filter.setOn(true);
        ClusterMember spared = member.filter(own -> own.link.canBeSpared()).orElse(null);
        if (spared != null) {
            LOG.info("Draining: the other members take over");
            spared.link.wantShards(false);
            awaitHandover(begun, spared, now);
            return begun.emptied();
        }
        LOG.info("Draining: calls end by {}, and emergency calls by {}", begun.ordinaryEnd(), begun.urgentEnd());
        scheduler.execute(() -> advance(begun));
        return begun.emptied();
    }

    public synchronized void cancel() {
        Optional.ofNullable(run).ifPresent(old -> old.emptied().complete(false));
        run = null;
        filter.setOn(false);
        member.ifPresent(node -> node.link.wantShards(true));
    }

    private void awaitHandover(Run current, ClusterMember node, Instant begun) {
        Duration taken = Duration.between(begun, scheduler.now());
        if (taken.compareTo(node.hasShards() ? HANDOVER_TIME : LINGER_TIME) >= 0) {
            current.emptied().complete(true);
        } else if (!current.emptied().isDone()) {
            scheduler.schedule(PAUSE, () -> awaitHandover(current, node, begun));
        }
    }

    private synchronized void advance(Run current) {
        if (!current.equals(run)) {
            return;
        }
        Instant now = scheduler.now();
        boolean waiting = false;
        for (Key key : cells.withDialogs()) {
            Optional<Urgency> call = cells.stateOf(key).flatMap(SharedStates::urgencyOfCall);
            if (call.isPresent()
                    && now.isBefore(call.get() == Urgency.NORMAL ? current.ordinaryEnd() : current.urgentEnd())) {
                waiting = true;
            } else if (call.isPresent() && key.isFocus()) {
                cells.post(key, Cell::endDialogs);
            }
        }
        if (waiting) {
            scheduler.schedule(PAUSE, () -> scheduler.execute(() -> advance(current)));
            return;
        }
        Set<Key> left = cells.withDialogs();
        left.forEach(key -> cells.post(key, Cell::endDialogs));
        scheduler.schedule(
                left.isEmpty() ? Duration.ZERO : FAREWELL_TIME,
                () -> current.emptied().complete(true));
    }
}
