package org.mcptt.controlling.group;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.Retry;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.emergency.Ledger;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.emergency.Retries;

/**
 * Keeps account of what each client has been told of the group's emergencies, and has acknowledged. SIP does not keep
 * separate requests in order, so a response proves nothing while an outdated request may still arrive after it.
 */
public final class ClientAwareness {
    public final Ledger<Awareness> clients;
    private final OwnedGroup group;
    private final Step step;

    public ClientAwareness(Map<Endpoint, Awareness> known, OwnedGroup group, Step step) {
        clients = new Ledger<>(known, Awareness.NONE);
        this.group = group;
        this.step = step;
    }

    void expose(Endpoint client, Declaration.Subject subject) {
        clients.change(client, known -> known.knowing(known.confirmed(), Immutable.with(known.exposed(), subject)));
    }

    /** The radio that raised an alert is not told of it, but its cancellation may be news there. */
    public void exposeOwnClients(Declaration alert) {
        group.clientsOf(alert.user()).forEach(client -> expose(new Endpoint(alert.user(), client), alert.subject()));
    }

    /** The client knows of a declaration without our telling it by MESSAGE. */
    public void confirm(Endpoint client, Declaration declaration) {
        clients.change(
                client,
                known -> known.knowing(
                        Immutable.with(known.confirmed(), declaration),
                        Immutable.with(known.exposed(), declaration.subject())));
    }

    /** The client knows that a declaration has ended, having ended it. */
    public void clear(Endpoint client, Declaration.Subject subject) {
        clients.change(client, known -> known.knowing(known.confirmed(), Immutable.without(known.exposed(), subject)));
    }

    /** The client may have restarted, or is back in reach. What is on its way to it may have gone to an old address. */
    public void returned(Endpoint client) {
        clients.change(
                client,
                known -> known.knowing(Set.of(), known.exposed())
                        .failing(Set.of(), Retry.NONE)
                        .awaiting(overtaken(known.open(), attempt -> true)));
    }

    /** Something has changed that may let failed attempts succeed. */
    public void retrySoon() {
        clients.endpoints()
                .forEach(client -> clients.change(
                        client, known -> known.failing(known.failed(), Retries.dueAtOnce(known.retry()))));
    }

    void sent(Endpoint client, LegId leg, Awareness.Notice notice, boolean inCall) {
        // A leg has one request open at a time, so an earlier one that is still listed will not be answered.
        finished(client, leg, 408);
        notice.announces().ifPresent(declaration -> expose(client, declaration.subject()));
        clients.change(
                client,
                known -> known.awaiting(
                        Immutable.with(known.open(), leg, new Awareness.Attempt(notice, step.now(), inCall, false))));
    }

    /**
     * A request that this function knows nothing of may be on its way with the opposite of a change, and the core repeats it
     * until its transaction ends. So the change is told once more after that.
     */
    void expectContradiction(Endpoint client, Awareness.Notice opposite, Instant changed) {
        Awareness.Attempt unknown = new Awareness.Attempt(opposite, changed, true, true);
        clients.change(
                client, known -> known.awaiting(Immutable.with(known.open(), new LegId(step.newToken()), unknown)));
    }

    /** An INVITE or re-INVITE tells of the first declaration, and of the end of each kind that it calls false. */
    void sentInCall(Endpoint client, LegId leg, McpttInfo info) {
        Set<Declaration> ended = Immutable.setOf(group.emergency.history().cancelled().values().stream()
                .map(EmergencyState.Cancellation::of)
                .filter(each -> !each.isAlert() && info.is(each.kind().indication(), false))
                .toList());
        sent(
                client,
                leg,
                new Awareness.Notice(group.emergency.declarations().stream().findFirst(), ended),
                true);
    }

    /**
     * Takes any response. A radio that declines has seen the request as much as one that accepts. Ringing proves
     * nothing.
     */
    public void answered(Event.Response event) {
        SipResponse response = event.response();
        if (response.isFinal() && NoticeField.isIn(event.request())) {
            boolean declined = event.request().is("INVITE") && CallReconciler.isDecline(response);
            finished(event.leg(), declined ? 200 : response.status());
        }
    }

    public void finished(LegId leg, int status) {
        clients.endpoints().stream()
                .filter(client -> clients.get(client).open().containsKey(leg))
                .findFirst()
                .ifPresent(client -> finished(client, leg, status));
    }

    public void finished(Endpoint client, LegId leg, int status) {
        Awareness known = clients.get(client);
        Awareness.Attempt attempt = known.open().get(leg);
        if (attempt == null) {
            return;
        }
        known = known.awaiting(Immutable.without(known.open(), leg));
        if (status / 100 == 2) {
            known = (attempt.overtaken() ? known : acknowledged(known, attempt.notice())).failing(Set.of(), Retry.NONE);
        } else if (!attempt.inCall() && !attempt.overtaken()) {
            // Notices that fail together are one failure of the client.
            boolean counted = known.retry().due().isAfter(step.now());
            known = known.failing(
                    Immutable.with(known.failed(), attempt.notice()),
                    counted ? known.retry() : Retries.after(known.retry(), status, step.now()));
        }
        clients.put(client, doubting(known, attempt.notice()));
        if (attempt.inCall() && status / 100 != 2 && status != 408 && isOutdated(attempt.notice())) {
            // The participating function refuses for a leg that it has ended, while its own request is still on its
            // way.
            expectContradiction(client, attempt.notice(), attempt.sent());
        }
    }

    private boolean isOutdated(Awareness.Notice notice) {
        return notice.announces()
                        .map(Declaration::subject)
                        .filter(group.emergency.history().cancelled()::containsKey)
                        .isPresent()
                || group.emergency.standing().stream().anyMatch(standing -> denies(notice, standing));
    }

    private Awareness acknowledged(Awareness known, Awareness.Notice notice) {
        Set<Declaration.Subject> exposed = known.exposed();
        for (Declaration ended : notice.retracts()) {
            if (isLastCancellation(ended)) {
                exposed = Immutable.without(exposed, ended.subject());
            }
        }
        return known.knowing(
                notice.announces()
                        .map(each -> Immutable.with(known.confirmed(), each))
                        .orElse(known.confirmed()),
                exposed);
    }

    private boolean isLastCancellation(Declaration ended) {
        EmergencyState.Cancellation last = group.emergency.history().cancelled().get(ended.subject());
        return last != null && last.of().equals(ended);
    }

    /**
     * If a notice is no longer true, it may have been the last thing that the client heard, so the truth is told again.
     */
    private Awareness doubting(Awareness known, Awareness.Notice notice) {
        Awareness doubted = known;
        Optional<Declaration.Subject> ended = notice.announces()
                .map(Declaration::subject)
                .filter(group.emergency.history().cancelled()::containsKey);
        if (ended.isPresent()) {
            doubted = doubted.knowing(doubted.confirmed(), Immutable.with(doubted.exposed(), ended.get()))
                    .awaiting(overtaken(
                            doubted.open(),
                            other -> other.notice().retracts().stream()
                                    .map(Declaration::subject)
                                    .anyMatch(ended.get()::equals)));
        }
        for (Declaration standing : group.emergency.standing()) {
            if (denies(notice, standing)) {
                doubted = doubted.knowing(Immutable.without(doubted.confirmed(), standing), doubted.exposed())
                        .awaiting(overtaken(
                                doubted.open(),
                                other -> other.notice().announces().equals(Optional.of(standing))));
            }
        }
        return doubted;
    }

    /** The body cancels the state as a whole, and each user's alert by itself. */
    private static boolean denies(Awareness.Notice notice, Declaration standing) {
        return notice.announces().filter(each -> each.kind() == standing.kind()).isEmpty()
                && notice.retracts().stream()
                        .anyMatch(ended -> ended.kind() == standing.kind()
                                && (!ended.isAlert() || ended.user().equals(standing.user())));
    }

    private static Map<LegId, Awareness.Attempt> overtaken(
            Map<LegId, Awareness.Attempt> open, Predicate<Awareness.Attempt> which) {
        Map<LegId, Awareness.Attempt> marked = open;
        for (Map.Entry<LegId, Awareness.Attempt> entry : open.entrySet()) {
            Awareness.Attempt attempt = entry.getValue();
            if (which.test(attempt)) {
                marked = Immutable.with(
                        marked,
                        entry.getKey(),
                        new Awareness.Attempt(attempt.notice(), attempt.sent(), attempt.inCall(), true));
            }
        }
        return marked;
    }
}
