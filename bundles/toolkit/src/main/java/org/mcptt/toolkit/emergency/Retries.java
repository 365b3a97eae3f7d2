package org.mcptt.toolkit.emergency;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.state.Retry;

/**
 * The attempts that one key has to repeat. They share one timer, and each time it runs out only the most overdue are
 * made, so that a large group of radios that are off cannot flood the core.
 */
public final class Retries {
    public static final String TIMER = "emergency-retry";

    /** How long a request in a call may go unanswered before its client is tried in another way. */
    public static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final Duration ROUND_TIME = Duration.ofSeconds(1);
    private static final int ATTEMPTS_PER_ROUND = 100;
    /** The seconds to wait, from each number of earlier failures on: 20 for some five minutes, and 60 for an hour. */
    private static final NavigableMap<Integer, Integer> DELAYS =
            Collections.unmodifiableNavigableMap(new TreeMap<>(Map.of(0, 2, 1, 6, 2, 12, 3, 20, 17, 60, 77, 300)));

    private record Waiting(Instant due, Runnable attempt) {}

    private final Step step;
    private final List<Waiting> waiting = new ArrayList<>();
    private Instant nextRound;

    public Retries(Instant nextRound, Step step) {
        this.nextRound = nextRound;
        this.step = step;
    }

    /** The back-off after one more failure. */
    public static Retry after(Retry before, int status, Instant now) {
        int failures = before.failures();
        return new Retry(
                failures + 1,
                status,
                now.plusSeconds(DELAYS.floorEntry(failures).getValue()));
    }

    public static Retry dueAtOnce(Retry retry) {
        return new Retry(retry.failures(), retry.status(), Instant.EPOCH);
    }

    public static boolean isRound(Event event) {
        return event instanceof Event.TimerExpired timer && timer.name().equals(TIMER);
    }

    public Instant nextRound() {
        return nextRound;
    }

    /** Notes an attempt for a round at or after its time. */
    public void at(Instant due, Runnable attempt) {
        waiting.add(new Waiting(due, attempt));
    }

    /** Makes those of the noted attempts that are due and have their turn, and forgets the others. */
    public void runRound() {
        List<Waiting> due = waiting.stream()
                .filter(each -> !each.due().isAfter(step.now()))
                .sorted(Comparator.comparing(Waiting::due))
                .limit(ATTEMPTS_PER_ROUND)
                .toList();
        waiting.clear();
        // The pause after a small round is short, so that one radio's retry is not held up by another's.
        nextRound = step.now().plus(ROUND_TIME.multipliedBy(due.size()).dividedBy(ATTEMPTS_PER_ROUND));
        due.forEach(each -> each.attempt().run());
    }

    public void forget() {
        waiting.clear();
    }

    /** Sets the timer for the first of the noted attempts. */
    public void schedule() {
        waiting.stream()
                .map(Waiting::due)
                .min(Comparator.naturalOrder())
                .map(first -> Collections.max(List.of(first, nextRound, step.now())))
                .ifPresentOrElse(
                        round -> step.startTimer(TIMER, Duration.between(step.now(), round)),
                        () -> step.stopTimer(TIMER));
    }
}
