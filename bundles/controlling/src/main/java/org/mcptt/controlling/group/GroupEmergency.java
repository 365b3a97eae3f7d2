package org.mcptt.controlling.group;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Immutable;

/**
 * Changes a group's emergency state and its alerts. It sends nothing: {@link Reconciliation} tells the members once the
 * event has been handled.
 */
public final class GroupEmergency {
    public static final String TIMER = "TNG2";

    private final OwnedGroup group;
    private final Step step;

    public GroupEmergency(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
    }

    public Optional<Declaration> standing(Declaration.Kind kind, McpttId user) {
        return group.emergency.standing().stream()
                .filter(each -> each.kind() == kind && each.user().equals(user))
                .findFirst();
    }

    /** The time of a user's latest declaration of a kind, whether it stands or has been cancelled. */
    private Optional<Instant> latest(Declaration.Subject subject, Predicate<EmergencyState.Cancellation> counts) {
        return standing(subject.kind(), subject.user())
                .or(() -> Optional.ofNullable(
                                group.emergency.history().cancelled().get(subject))
                        .filter(counts)
                        .map(EmergencyState.Cancellation::of))
                .map(Declaration::since);
    }

    /** A declaration made now. It is later than the user's last, whatever the clocks say. */
    public Declaration newDeclaration(Declaration.Kind kind, McpttId user) {
        Instant now = step.now().truncatedTo(ChronoUnit.MILLIS);
        return new Declaration(
                kind,
                user,
                latest(new Declaration.Subject(kind, user), cancellation -> true)
                        .filter(last -> !last.isBefore(now))
                        .map(last -> last.plusMillis(1))
                        .orElse(now));
    }

    /**
     * For another group's declaration. What was cancelled here before the patch was a different one, whatever its time.
     */
    boolean isNews(Declaration declaration) {
        Optional<GroupId> patch = new PatchLinks(group, step).patch();
        return latest(
                        declaration.subject(),
                        cancellation -> cancellation.patch().equals(patch))
                .map(declaration.since()::isAfter)
                .orElse(true);
    }

    /** TS 24.379 clause 12.1.3.1. A repeated alert keeps its old location if it brings none. */
    public void raise(Declaration alert, Optional<LocationInfo.Report> location) {
        Optional<LocationInfo.Report> known =
                location.or(() -> Optional.ofNullable(group.emergency.alerts().get(alert.user()))
                        .flatMap(EmergencyState.Alert::location));
        EmergencyState.History history = group.emergency.history();
        group.emergency = group.emergency
                .withAlerts(Immutable.with(
                        group.emergency.alerts(), alert.user(), new EmergencyState.Alert(alert.since(), known, true)))
                .withHistory(history.withCancelled(Immutable.without(history.cancelled(), alert.subject())));
    }

    /**
     * Clause 10.1.2.4.1.2 steps 3 b and 3 c. An emergency replaces imminent peril, and imminent peril ends at once in an
     * emergency.
     *
     * @param timed false if TNG2 runs at the temporary group that the declaration came from
     */
    public void declare(Declaration declaration, boolean timed) {
        Urgency asked = declaration.kind().urgency();
        if (group.emergency.urgency().isAbove(asked)) {
            noteCancellation(declaration, group.emergency.users().iterator().next());
            return;
        }
        Instant began = group.emergency.urgency() == Urgency.NORMAL
                ? declaration.since()
                : group.emergency.history().began().orElse(declaration.since());
        boolean raised = asked.isAbove(group.emergency.urgency());
        if (raised) {
            group.emergency.declarations().forEach(replaced -> remove(replaced, declaration.user()));
        }
        EmergencyState before = group.emergency;
        EmergencyState.History history = before.history();
        group.emergency = new EmergencyState(
                        asked,
                        Immutable.with(before.users(), declaration.user()),
                        raised && timed ? deadlineFor(asked) : before.expires(),
                        before.alerts())
                .withHistory(new EmergencyState.History(
                        Optional.of(began),
                        Immutable.with(history.declared(), declaration.user(), declaration.since()),
                        Immutable.without(history.cancelled(), declaration.subject()),
                        history.absent()));
        stateChanged();
    }

    private Optional<Instant> deadlineFor(Urgency urgency) {
        return group.lookUp()
                .document()
                .map(document -> document.calls().urgencyLimits().get(urgency))
                .or(() -> step.directory().service().emergencies().groupTimeLimit())
                .filter(limit -> !limit.isZero())
                .map(step.now()::plus);
    }

    /**
     * Ends one declaration. The state ends with the last of its own, and alerts stand until they are cancelled
     * themselves.
     */
    public void end(Declaration declaration, McpttId by) {
        remove(declaration, by);
        if (!declaration.isAlert()) {
            stateChanged();
        }
    }

    /**
     * A temporary group does not hold the alerts that were raised in its constituents, so it passes their end on
     * unseen.
     */
    public void endInConstituents(McpttId alerting, McpttId by) {
        if (new PatchLinks(group, step).constituents().findAny().isPresent()) {
            noteCancellation(newDeclaration(Declaration.Kind.ALERT, alerting), by);
        }
    }

    /** Has every member told of the end of a declaration that the group never held. */
    void endUnseen(Declaration declaration, McpttId by) {
        noteCancellation(declaration, by);
        group.members().forEach(client -> group.awareness.expose(client, declaration.subject()));
    }

    /** Step 5, and the expiry of TNG2, which is nobody's doing and goes under the name of the first user. */
    public void endState(Optional<McpttId> by) {
        McpttId named = by.orElseGet(() -> group.emergency.users().iterator().next());
        group.emergency.declarations().forEach(declaration -> remove(declaration, named));
        stateChanged();
    }

    private void remove(Declaration declaration, McpttId by) {
        EmergencyState before = group.emergency;
        if (declaration.isAlert()) {
            group.emergency = before.withAlerts(Immutable.without(before.alerts(), declaration.user()));
        } else {
            Set<McpttId> users = Immutable.without(before.users(), declaration.user());
            boolean over = users.isEmpty();
            EmergencyState.History history = before.history();
            group.emergency = new EmergencyState(
                            over ? Urgency.NORMAL : before.urgency(),
                            users,
                            before.expires().filter(deadline -> !over),
                            before.alerts())
                    .withHistory(new EmergencyState.History(
                            history.began().filter(began -> !over),
                            Immutable.without(history.declared(), declaration.user()),
                            history.cancelled(),
                            history.absent()));
        }
        noteCancellation(declaration, by);
    }

    private void noteCancellation(Declaration declaration, McpttId by) {
        EmergencyState.History history = group.emergency.history();
        group.emergency = group.emergency.withHistory(history.withCancelled(Immutable.with(
                history.cancelled(),
                declaration.subject(),
                new EmergencyState.Cancellation(declaration, by, step.now(), new PatchLinks(group, step).patch()))));
        // Another group of the patch may hold it without ever having said so.
        PatchLinks links = new PatchLinks(group, step);
        links.all().forEach(link -> group.awareness.expose(link, declaration.subject()));
        if (!declaration.isAlert()) {
            links.membersNotSettledInPatchCall()
                    .forEach(client -> group.awareness.expectContradiction(
                            client, Awareness.Notice.announcing(declaration), step.now()));
        }
    }

    private void stateChanged() {
        runTimer();
        group.call().ifPresent(Call::applyUrgency);
    }

    /** After a restart, TNG2 runs on to its deadline. A group that has left its patch starts it now. */
    public void superviseTime() {
        EmergencyState state = group.emergency;
        if (state.expires().filter(deadline -> !deadline.isAfter(step.now())).isPresent()) {
            endState(Optional.empty());
            return;
        }
        if (state.urgency() != Urgency.NORMAL
                && state.expires().isEmpty()
                && new PatchLinks(group, step).temporaryGroup().isEmpty()) {
            group.emergency = new EmergencyState(
                    state.urgency(), state.users(), deadlineFor(state.urgency()), state.alerts(), state.past());
        }
        runTimer();
    }

    private void runTimer() {
        group.emergency
                .expires()
                .ifPresentOrElse(
                        deadline -> step.startTimer(
                                TIMER, Collections.max(List.of(Duration.ZERO, Duration.between(step.now(), deadline)))),
                        () -> step.stopTimer(TIMER));
    }

    public void expired() {
        if (group.emergency.urgency() != Urgency.NORMAL) {
            endState(Optional.empty());
        }
    }

    /** The indications as they now stand, for the group and one user. */
    public McpttInfo indicationsFor(McpttId user) {
        return McpttInfo.EMPTY
                .with(McpttInfo.Field.EMERGENCY, group.emergency.urgency() == Urgency.EMERGENCY)
                .with(McpttInfo.Field.ALERT, group.emergency.alerts().containsKey(user))
                .with(McpttInfo.Field.IMMINENT_PERIL, group.emergency.urgency() == Urgency.IMMINENT_PERIL);
    }
}
