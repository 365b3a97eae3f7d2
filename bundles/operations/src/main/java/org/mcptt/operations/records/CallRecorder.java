package org.mcptt.operations.records;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.toolkit.mcptt.CallView;

/** Turns the changes of groups and private calls into call records, and remembers the latest calls. */
public final class CallRecorder {
    private static final int MAX_ENDED = 500;
    private static final Map<String, String> TIMERS = Map.of(
            "floor:T4", "nobody talked for the hang time",
            "TNG1", "required members did not answer",
            "TNG2", "its time limit ran out",
            "TNG3", "it reached its maximum duration",
            "duration", "it reached its maximum duration",
            "ringing", "the called user did not answer");

    private final Consumer<Row> records;
    private final Metrics metrics;
    private final Map<String, CallHistory> running = new ConcurrentHashMap<>();
    private final Deque<CallHistory> ended = new ArrayDeque<>();
    private final Map<String, Instant> urgentSince = new ConcurrentHashMap<>();

    public CallRecorder(Consumer<Row> records, Metrics metrics) {
        this.records = records;
        this.metrics = metrics;
    }

    public void recordChange(Observer.Change change) {
        Optional<CallView> before = change.before().flatMap(state -> CallView.of(change.key(), state));
        Optional<CallView> after = CallView.of(change.key(), change.after());
        boolean same = before.map(CallView::session).equals(after.map(CallView::session));
        if (!same) {
            before.ifPresent(call -> end(call, change));
        }
        after.ifPresent(call -> recordCall(before.filter(earlier -> same), call, change));
        if (change.after() instanceof GroupState group) {
            recordEmergency(
                    change.before()
                            .map(GroupState.class::cast)
                            .orElse(GroupState.EMPTY)
                            .emergency(),
                    group.emergency(),
                    after,
                    change);
        }
    }

    /**
     * Records that a call has moved to or from this cluster member. Each member records only its own part of the call.
     */
    public void recordMove(String key, KeyState state, boolean arrived, Instant at) {
        CallView.of(key, state).ifPresent(call -> {
            Observer.Change change = new Observer.Change(key, Optional.of(state), state, Optional.empty(), at, at);
            CallHistory history = openHistory(call, at);
            records.accept(record(arrived ? "taken-over" : "handed-over", call, change));
            if (arrived) {
                call.connected().forEach(leg -> history.joined(leg, at));
                return;
            }
            recordTalker(history, call, Optional.empty(), change);
            call.connected().forEach(leg -> history.left(leg.id(), at));
            close(history, "it moved to another member", at);
        });
    }

    /**
     * Returns a call's history, and creates it if there is none, as for a call that began before this bundle started.
     */
    private CallHistory openHistory(CallView call, Instant now) {
        return running.computeIfAbsent(call.session().token(), token -> new CallHistory(call, now));
    }

    private static Row record(String event, CallView call, Observer.Change change) {
        return RecordFile.begin(change.at())
                .with("event", event)
                .with("session", call.session().token())
                .with("target", call.target());
    }

    @SuppressWarnings("ReferenceEquality") // Untouched legs are the same map, which spares most events the walk.
    private void recordCall(Optional<CallView> before, CallView call, Observer.Change change) {
        CallHistory history = openHistory(call, change.received());
        if (before.isEmpty()) {
            metrics.countCall(call.type());
            records.accept(record("started", call, change)
                    .with("type", call.type())
                    .with("initiator", call.initiator())
                    .with("urgency", call.urgency()));
        }
        Map<LegId, CallLeg> earlier = before.map(CallView::legs).orElse(Map.of());
        if (earlier != call.legs()) {
            call.connected().filter(leg -> !isConnected(earlier.get(leg.id()))).forEach(leg -> {
                history.joined(leg, change.received());
                records.accept(
                        record("joined", call, change).with("user", leg.user()).with("client", leg.client()));
            });
        }
        recordTalker(history, call, call.talker(), change);
        if (earlier != call.legs()) {
            earlier.values().stream()
                    .filter(leg -> isConnected(leg) && !call.legs().containsKey(leg.id()))
                    .forEach(leg -> leave(history, call, leg, change));
        }
        if (call.type().equals("private")
                && call.urgency() != before.map(CallView::urgency).orElse(Urgency.NORMAL)) {
            trackUrgency(call.session().token(), call.urgency(), change);
            records.accept(record("urgency", call, change).with("urgency", call.urgency()));
        }
    }

    private static boolean isConnected(@Nullable CallLeg leg) {
        return leg != null && leg.phase() == CallLeg.Phase.CONNECTED;
    }

    private void recordTalker(CallHistory history, CallView call, Optional<McpttId> talker, Observer.Change change) {
        if (talker.equals(history.burst.map(CallHistory.Burst::talker))) {
            return;
        }
        history.burst.ifPresent(over -> records.accept(record("burst", call, change)
                .with("user", over.talker())
                .with("from", over.from())
                .with("millis", Duration.between(over.from(), change.at()).toMillis())));
        history.burst = talker.map(user -> new CallHistory.Burst(user, change.at()));
        if (talker.isPresent()
                && change.event().orElse(null) instanceof Event.FloorPacket packet
                && packet.message().type() == FloorMessage.Type.REQUEST) {
            metrics.observeFloorGrant(Duration.between(change.received(), change.at()));
        }
    }

    private void leave(CallHistory history, CallView call, CallLeg leg, Observer.Change change) {
        history.left(leg.id(), change.at());
        records.accept(record("left", call, change).with("user", leg.user()).with("client", leg.client()));
    }

    private void end(CallView call, Observer.Change change) {
        CallHistory history = openHistory(call, change.at());
        recordTalker(history, call, Optional.empty(), change);
        call.connected().forEach(leg -> leave(history, call, leg, change));
        close(history, why(change, call.legs()), change.at());
        records.accept(record("ended", call, change)
                .with("started", history.started)
                .with("millis", Duration.between(history.started, change.at()).toMillis())
                .with("why", history.why));
    }

    private void close(CallHistory history, String why, Instant at) {
        history.why = why;
        history.ended = Optional.of(at);
        synchronized (ended) {
            ended.addFirst(history);
            if (ended.size() > MAX_ENDED) {
                ended.removeLast();
            }
        }
        running.remove(history.session.token());
        urgentSince.remove(history.session.token());
    }

    private static String why(Observer.Change change, Map<LegId, CallLeg> legs) {
        Event event = change.event().orElse(null);
        if (event instanceof Event.LegEnded end) {
            return Optional.ofNullable(legs.get(end.leg()))
                            .map(leg -> leg.user() + " left: ")
                            .orElse("")
                    + end.why();
        }
        if (event instanceof Event.TimerExpired timer) {
            return TIMERS.getOrDefault(timer.name(), "an invitation was not answered");
        }
        if (event instanceof Event.Response answer) {
            return "an invitation got " + answer.response().status();
        }
        if (event instanceof Event.Review) {
            return "the documents changed";
        }
        return event == null ? "an operator's order" : "a user's request";
    }

    private void recordEmergency(
            EmergencyState before, EmergencyState after, Optional<CallView> call, Observer.Change change) {
        Function<String, Row> record = event -> RecordFile.begin(change.at())
                .with("event", event)
                .with("session", call.map(view -> view.session().token()))
                .with("target", change.key());
        if (before.urgency() != after.urgency() || !before.users().equals(after.users())) {

            records.accept(record.apply("urgency")
                    .with("urgency", after.urgency())
                    .with("users", after.users())
                    .with("why", why(change, Map.of())));
        }
        after.alerts().forEach((user, alert) -> {
            if (!Optional.ofNullable(before.alerts().get(user))
                    .map(EmergencyState.Alert::raised)
                    .equals(Optional.of(alert.raised()))) {
                records.accept(record.apply("alert").with("user", user).at(alert.location()));
            }
        });
        before.alerts().keySet().stream()
                .filter(user -> !after.alerts().containsKey(user))
                .forEach(user -> records.accept(
                        record.apply("alert-cancelled").with("user", user).with("why", why(change, Map.of()))));
    }

    private void trackUrgency(String name, Urgency urgency, Observer.Change change) {
        urgentSince.compute(
                name, (same, since) -> urgency == Urgency.NORMAL ? null : requireNonNullElse(since, change.at()));
    }

    /** Returns when the private call with this session became urgent. */
    public Optional<Instant> urgentSince(String name) {
        return Optional.ofNullable(urgentSince.get(name));
    }

    public Optional<CallHistory> running(SessionIdentity session) {
        return Optional.ofNullable(running.get(session.token()));
    }

    /** The running calls, then those that have ended, the latest first. */
    public List<CallHistory> histories() {
        synchronized (ended) {
            return Stream.concat(
                            running.values().stream()
                                    .sorted(Comparator.comparing((CallHistory call) -> call.started)
                                            .reversed()),
                            ended.stream())
                    .toList();
        }
    }
}
