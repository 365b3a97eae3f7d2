package org.mcptt.controlling.group;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;
import org.mcptt.toolkit.emergency.Ledger;
import org.mcptt.toolkit.emergency.Retries;

/**
 * Compares what every affiliated client and linked group should know of the group's emergencies with what it has
 * confirmed, and sends the MESSAGE requests that close the difference (TS 24.379 clauses 12.1.3.1 to 12.1.3.4).
 */
final class NoticeReconciler {
    /** A cancellation that has not reached a radio by then is given up. */
    private static final Duration CANCELLATION_TIME = Duration.ofHours(24);

    /** A request that has had no response by then has timed out, though its leg may be gone and so cannot say. */
    private static final Duration TRANSACTION_TIME = Duration.ofSeconds(33);

    private static final int MAX_ABSENT = 1024;

    private final OwnedGroup group;
    private final Step step;
    private final Ledger<Awareness> clients;
    private final Notices notices;
    private final Set<Declaration> standing;
    private final Set<Declaration.Subject> standingSubjects;
    private final Set<Endpoint> links;
    private final Optional<Endpoint> temporaryGroup;
    private final Optional<GroupId> patchId;

    NoticeReconciler(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
        clients = group.awareness.clients;
        notices = new Notices(group, step);
        standing = group.emergency.standing();
        standingSubjects = standing.stream().map(Declaration::subject).collect(Collectors.toSet());
        PatchLinks patch = new PatchLinks(group, step);
        patchId = patch.patch();
        links = Immutable.setOf(patch.all().toList());
        temporaryGroup = patch.temporaryGroup().map(Endpoint::standingFor);
    }

    private Map<Declaration.Subject, EmergencyState.Cancellation> cancelled() {
        return group.emergency.history().cancelled();
    }

    /**
     * Makes first attempts now, and notes the others for their time.
     *
     * @param restored whether nothing is known of what the clients have been told
     */
    void reconcile(boolean restored, Retries retries) {
        Set<Endpoint> recipients = new LinkedHashSet<>(links);
        group.members().forEach(recipients::add);
        if (group.lookUp().isMissing()) {
            // The affiliations have gone with the document, but those who were told of the emergency must still be told
            // of its end.
            clients.endpoints().stream()
                    .filter(client -> !client.standsForGroup())
                    .forEach(recipients::add);
        }
        forgetCancellations(each -> each.at().plus(CANCELLATION_TIME).isBefore(step.now()));
        followAffiliations(recipients, restored);

        recipients.forEach(recipient -> reconcile(recipient, retries));
        forgetWhatAllKnow();
    }

    /**
     * A client that loses its affiliation keeps what it has heard, so on its return it is told what has ended since.
     */
    private void followAffiliations(Set<Endpoint> recipients, boolean restored) {
        Set<Endpoint> absent = group.emergency.history().absent();
        for (Endpoint recipient : recipients) {
            if (restored || absent.contains(recipient)) {
                absent = Immutable.without(absent, recipient);
                if (!links.contains(recipient)) {
                    expectOutdatedRequests(recipient);
                }
                cancelled().keySet().forEach(subject -> group.awareness.expose(recipient, subject));
                standing.stream()
                        .filter(each -> isFor(each, recipient))
                        .forEach(each -> group.awareness.expose(recipient, each.subject()));
            }
        }
        for (Endpoint gone : clients.endpoints()) {
            if (!recipients.contains(gone)) {
                if (gone.standsForGroup()) {
                    // A patch's call may still have invitations on their way.
                    group.members().forEach(this::expectOutdatedRequests);
                }
                Awareness known = clients.get(gone);
                if (!gone.standsForGroup()
                        && !(known.exposed().isEmpty() && known.open().isEmpty())) {
                    absent = Immutable.with(
                            absent.size() < MAX_ABSENT
                                    ? absent
                                    : Immutable.without(
                                            absent, absent.iterator().next()),
                            gone);
                }
                clients.put(gone, Awareness.NONE);
            }
        }
        group.emergency = group.emergency.withHistory(group.emergency.history().withAbsent(absent));
    }

    /** Those from before a restart, from before the client lost its affiliation, or from a patch that is undone. */
    private void expectOutdatedRequests(Endpoint client) {
        Instant timedOut = step.now().minus(TRANSACTION_TIME);
        cancelled().values().stream()
                .filter(each -> each.at().isAfter(timedOut))
                .forEach(each ->
                        group.awareness.expectContradiction(client, Awareness.Notice.announcing(each.of()), each.at()));
        // A standing declaration may be cancelled before its own announcement has arrived.
        standing.stream()
                .filter(each -> isFor(each, client))
                .forEach(each ->
                        group.awareness.expectContradiction(client, Awareness.Notice.announcing(each), step.now()));
        standing.stream()
                .filter(each -> each.since().isAfter(timedOut))
                .forEach(each ->
                        group.awareness.expectContradiction(client, Awareness.Notice.retracting(each), each.since()));
    }

    private void forgetWhatAllKnow() {
        if (!cancelled().isEmpty() && group.emergency.history().absent().isEmpty()) {
            Set<Declaration.Subject> inDoubt = new HashSet<>();
            for (Endpoint client : clients.endpoints()) {
                inDoubt.addAll(clients.get(client).exposed());
                clients.get(client)
                        .open()
                        .values()
                        .forEach(open -> open.notice().announces().ifPresent(each -> inDoubt.add(each.subject())));
            }
            forgetCancellations(each -> !inDoubt.contains(each.of().subject()));
        }
        if (standing.isEmpty() && cancelled().isEmpty()) {
            group.emergency = group.emergency.withHistory(EmergencyState.History.NONE);
        }
    }

    private void forgetCancellations(Predicate<EmergencyState.Cancellation> which) {
        cancelled().values().stream()
                .filter(which)
                .forEach(each -> group.emergency = group.emergency.withHistory(group.emergency
                        .history()
                        .withCancelled(Immutable.without(cancelled(), each.of().subject()))));
    }

    private void reconcile(Endpoint client, Retries retries) {
        if (isUpToDate(clients.get(client))) {
            return;
        }
        clients.change(client, known -> current(client, known));
        for (Awareness.Notice notice : clients.get(client).owed()) {
            Awareness known = clients.get(client);
            if (!known.failed().contains(notice)
                    && carrying(known, notice).findAny().isEmpty()) {
                send(client, notice);
            }
        }
        Awareness known = clients.get(client);
        known.open().forEach((leg, open) -> {
            if (open.inCall()) {
                retries.at(open.sent().plus(TRANSACTION_TIME), () -> group.awareness.finished(client, leg, 408));
            }
        });
        for (Awareness.Notice notice : known.owed()) {
            if (!known.failed().contains(notice) && carrying(known, notice).allMatch(Awareness.Attempt::inCall)) {
                carrying(known, notice)
                        .findFirst()
                        .ifPresent(open -> retries.at(open.sent().plus(Retries.PATIENCE), () -> send(client, notice)));
            }
        }
        // One notice at a time finds out whether a client is back. They take turns, in case it refuses only one of
        // them.
        List<Awareness.Notice> failed = List.copyOf(known.failed());
        if (!failed.isEmpty()
                && failed.stream().allMatch(notice -> carrying(known, notice).allMatch(Awareness.Attempt::inCall))) {
            retries.at(
                    known.retry().due(),
                    () -> send(client, failed.get(known.retry().failures() % failed.size())));
        }
    }

    private boolean isUpToDate(Awareness known) {
        return known.owed().isEmpty()
                && known.open().isEmpty()
                && known.confirmed().equals(standing)
                && standingSubjects.containsAll(known.exposed());
    }

    /** The open requests that tell all that a notice would. */
    private static Stream<Awareness.Attempt> carrying(Awareness known, Awareness.Notice notice) {
        return known.open().values().stream()
                .filter(open -> !open.overtaken()
                        && (notice.announces().isEmpty()
                                || notice.announces().equals(open.notice().announces()))
                        && open.notice().retracts().containsAll(notice.retracts()));
    }

    private void send(Endpoint client, Awareness.Notice notice) {
        if (clients.get(client).owed().contains(notice)) {
            group.awareness.sent(client, notices.send(client, notice), notice, false);
        }
    }

    /**
     * A user's own alert is only for the clients that may not know it. One that is raised in a constituent stays within
     * it, unless its user has also declared the patch's state, or the temporary group holds an earlier alert of that
     * user.
     */
    private boolean isFor(Declaration declaration, Endpoint client) {
        if (!declaration.isAlert()) {
            return true;
        }
        return temporaryGroup.equals(Optional.of(client))
                ? group.emergency.users().contains(declaration.user())
                        || clients.get(client).exposed().contains(declaration.subject())
                : !declaration.user().equals(client.user())
                        || clients.get(client).exposed().contains(declaration.subject());
    }

    /** A client's record without what no longer matters, and with what it is owed now. */
    private Awareness current(Endpoint client, Awareness known) {
        Set<Declaration> state = group.emergency.declarations();
        Set<Declaration.Subject> exposed = new LinkedHashSet<>();
        List<Declaration> ended = new ArrayList<>();
        for (Declaration.Subject subject : known.exposed()) {
            EmergencyState.Cancellation cancellation = cancelled().get(subject);
            if (standingSubjects.contains(subject)) {
                exposed.add(subject);
            } else if (!links.contains(client) && state.stream().anyMatch(each -> each.kind() == subject.kind())) {
                // A radio knows the state as a whole, and that has begun again.
                state.forEach(each -> exposed.add(each.subject()));
            } else if (cancellation != null
                    && (!links.contains(client) || cancellation.patch().equals(patchId))) {
                exposed.add(subject);
                ended.add(cancellation.of());
            }
        }
        Set<Declaration> stateEnded =
                Immutable.setOf(ended.stream().filter(each -> !each.isAlert()).toList());
        List<Awareness.Notice> owed = new ArrayList<>();
        state.stream()
                .filter(each -> !known.confirmed().contains(each))
                .forEach(each -> owed.add(new Awareness.Notice(Optional.of(each), stateEnded)));
        if (owed.isEmpty() && !stateEnded.isEmpty()) {
            owed.add(new Awareness.Notice(state.stream().findFirst(), stateEnded));
        }
        standing.stream()
                .filter(each -> each.isAlert() && !known.confirmed().contains(each) && isFor(each, client))
                .forEach(alert -> owed.add(Awareness.Notice.announcing(alert)));
        ended.stream().filter(Declaration::isAlert).forEach(alert -> owed.add(Awareness.Notice.retracting(alert)));
        return known.knowing(
                        Immutable.setOf(known.confirmed().stream()
                                .filter(standing::contains)
                                .toList()),
                        Immutable.setOf(exposed))
                .owing(Immutable.setOf(owed));
    }

    /** The declarations that a temporary group on this server has confirmed. */
    Set<Declaration> mirrored() {
        return temporaryGroup
                .filter(link ->
                        step.settings().owner(new GroupId(link.user().uri())).isEmpty())
                .map(link -> clients.get(link).confirmed())
                .orElse(Set.of());
    }
}
