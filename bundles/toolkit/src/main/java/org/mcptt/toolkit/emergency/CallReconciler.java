package org.mcptt.toolkit.emergency;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Attendance;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.Retry;

/**
 * Compares who should be in an urgent call, and at what urgency, with what each client has confirmed, and sends the
 * INVITE and re-INVITE requests that close the difference (TS 24.379 clauses 6.3.3.1.6 and 6.3.3.1.7). It does not care
 * how the difference arose.
 */
public final class CallReconciler {
    /** A radio that takes each invitation and loses it at once is not invited faster than this. */
    private static final Duration LEAST_PAUSE = Duration.ofSeconds(1);

    private final Step step;
    private final Ledger<Attendance> clients;

    public CallReconciler(Map<Endpoint, Attendance> known, Step step) {
        this.step = step;
        clients = new Ledger<>(known, Attendance.NONE);
    }

    public Map<Endpoint, Attendance> state() {
        return clients.toMap();
    }

    private static Urgency urgencyOf(Set<Declaration> declarations) {
        return declarations.isEmpty()
                ? Urgency.NORMAL
                : declarations.iterator().next().kind().urgency();
    }

    /** Adds the indications of a change: the present urgency, and false for another that the leg had. */
    public static McpttInfo indicateChange(McpttInfo info, Set<Declaration> confirmed, Urgency now) {
        Urgency before = urgencyOf(confirmed);
        return before == Urgency.NORMAL || before == now
                ? info.indicating(now)
                : info.with(Declaration.Kind.of(before).indication(), false).indicating(now);
    }

    /** A 200 of ours, or the client's own request, has told a leg how things stand. */
    public void settled(CallLeg leg, Set<Declaration> declarations) {
        clients.change(
                Endpoint.of(leg),
                known -> known.withLegs(with(known.confirmed(), leg.id(), declarations), known.open())
                        .inDoubt(false)
                        .excusedFrom(Set.of(), false)
                        .after(known.tried(), Retry.NONE));
    }

    private static Map<LegId, Set<Declaration>> with(
            Map<LegId, Set<Declaration>> confirmed, LegId leg, Set<Declaration> declarations) {
        return declarations.isEmpty()
                ? Immutable.without(confirmed, leg)
                : Immutable.with(confirmed, leg, declarations);
    }

    /**
     * Takes the final response to an INVITE or re-INVITE. One to a request with no information body says nothing here.
     */
    public void answered(CallLeg leg, SipRequest request, SipResponse response, Set<Declaration> declarations) {
        Endpoint endpoint = Endpoint.of(leg);
        Attendance known = clients.get(endpoint);
        Attendance.Attempt attempt = known.open().get(leg.id());
        if (!request.is("INVITE") || request.body().find(McpttInfo.class).isEmpty()) {
            return;
        }
        boolean invitation = leg.phase() == CallLeg.Phase.INVITED;
        if (attempt != null) {
            known = known.withLegs(
                            response.isSuccess()
                                    ? with(known.confirmed(), leg.id(), attempt.declarations())
                                    : known.confirmed(),
                            Immutable.without(known.open(), leg.id()))
                    // A leg that has failed a re-INVITE may be dead, whatever it confirmed before.
                    .inDoubt(response.isSuccess() ? attempt.outdated() : known.doubted() || !invitation)
                    .after(
                            known.tried(),
                            response.isSuccess()
                                    ? Retry.NONE
                                    : Retries.after(known.retry(), response.status(), step.now()));
        }
        if (invitation && response.status() == 482) {
            known = known.excusedFrom(declarations, true);
        } else if (invitation && attempt != null && isDecline(response)) {
            known = known.excusedFrom(attempt.declarations(), false);
        }
        clients.put(endpoint, known);
    }

    /** TS 24.379 clause 6.2.3.2.2: a radio declines with warning 110. A plain SIP phone does with 603. */
    public static boolean isDecline(SipResponse response) {
        return response.status() == 603
                || response.headers().values("Warning").stream().anyMatch(warning -> warning.contains("\"110 "));
    }

    /**
     * A leg has ended without our doing. A user who hung up is left alone until a declaration that the leg had not been
     * told of. A client whose dialog was lost is invited again at once.
     */
    public void ended(CallLeg leg, boolean hungUp, UrgentCall call) {
        Endpoint endpoint = Endpoint.of(leg);
        boolean hasAnother = call.legs().stream()
                .anyMatch(other ->
                        Endpoint.of(other).equals(endpoint) && !other.id().equals(leg.id()));
        Set<Declaration> declarations = call.declarations();
        if (declarations.isEmpty() || leg.phase() == CallLeg.Phase.INVITED || hasAnother) {
            return;
        }
        Attendance known = clients.get(endpoint);
        if (!hungUp) {
            Instant last = known.open().containsKey(leg.id()) || known.retry().failures() > 0
                    ? Instant.EPOCH
                    : known.tried().sent();
            clients.put(
                    endpoint,
                    known.withLegs(Map.of(), Map.of())
                            .inDoubt(false)
                            .after(
                                    new Attendance.Attempt(declarations, last),
                                    new Retry(1, 481, Collections.max(List.of(step.now(), last.plus(LEAST_PAUSE))))));
        } else if (leg.phase() == CallLeg.Phase.CALLING || isSettled(leg, call)) {
            clients.put(endpoint, known.excusedFrom(declarations, false));
        }
    }

    /** A client may have restarted, or is back in reach. It is tried at once, or its leg is checked by a re-INVITE. */
    public void returned(Endpoint endpoint, Set<Declaration> declarations) {
        clients.change(endpoint, known -> {
            boolean doubted = !declarations.isEmpty() && !known.confirmed().isEmpty();
            // A leg that has only just been confirmed waits, or a radio that loses each one would be chased in a loop.
            Retry next = doubted ? new Retry(2, 0, known.tried().sent().plus(Retries.PATIENCE)) : Retry.NONE;
            Map<LegId, Attendance.Attempt> open = new LinkedHashMap<>(known.open());
            open.replaceAll((leg, attempt) -> new Attendance.Attempt(attempt.declarations(), attempt.sent(), true));
            return known.withLegs(known.confirmed(), Collections.unmodifiableMap(open))
                    .inDoubt(!known.confirmed().isEmpty())
                    .excusedFrom(known.elsewhere() ? Set.of() : known.excused(), false)
                    .after(known.tried(), next);
        });
    }

    /** Something has changed that may let failed attempts succeed. */
    public void retrySoon() {
        for (Endpoint endpoint : clients.endpoints()) {
            clients.change(endpoint, known -> known.after(known.tried(), Retries.dueAtOnce(known.retry())));
        }
    }

    /** The call has ended, or another has begun. Who hung up stays excused, unless the new call invites everyone. */
    public void beginAnew(boolean keepExcuses) {
        for (Endpoint endpoint : clients.endpoints()) {
            clients.change(
                    endpoint,
                    known -> keepExcuses
                            ? Attendance.NONE.excusedFrom(known.excused(), known.elsewhere())
                            : Attendance.NONE);
        }
    }

    /** A client has lost its affiliation, so on its return it is invited as any newcomer is. */
    public void forget(Endpoint endpoint) {
        clients.put(endpoint, Attendance.NONE);
    }

    /** An invitation that the procedure itself has sent tells of these declarations. */
    public void invited(CallLeg leg, Set<Declaration> declarations) {
        sent(Endpoint.of(leg), leg.id(), declarations);
    }

    private void sent(Endpoint endpoint, LegId leg, Set<Declaration> declarations) {
        Attendance.Attempt attempt = new Attendance.Attempt(declarations, step.now());
        clients.change(
                endpoint,
                known -> known.withLegs(known.confirmed(), Immutable.with(known.open(), leg, attempt))
                        .excusedFrom(Set.of(), false)
                        .after(attempt, known.retry()));
    }

    /** Whether anyone who is not in the call will be invited again. */
    public boolean awaitsAnyone() {
        return clients.endpoints().stream()
                .map(clients::get)
                .anyMatch(
                        known -> known.retry().failures() > 0 && known.excused().isEmpty());
    }

    /** The whole pass, for a function that has nothing else to repeat. */
    public void reconcile(UrgentCall call, Retries retries, boolean retryRound) {
        reconcile(call, retries);
        if (retryRound) {
            retries.runRound();
            reconcile(call, retries);
        }
    }

    /** Makes first attempts now, and notes the others for their time. */
    public void reconcile(UrgentCall call, Retries retries) {
        Set<Declaration> declarations = call.declarations();
        if (declarations.isEmpty() && clients.isEmpty()) {
            return;
        }
        Map<Endpoint, List<CallLeg>> legs = new LinkedHashMap<>();
        call.legs()
                .forEach(leg -> legs.computeIfAbsent(Endpoint.of(leg), first -> new ArrayList<>(1))
                        .add(leg));
        Set<Endpoint> members =
                declarations.isEmpty() ? Set.of() : call.members().collect(Collectors.toCollection(LinkedHashSet::new));
        Set<Endpoint> concerned = new LinkedHashSet<>(legs.keySet());
        concerned.addAll(members);
        clients.endpoints().stream()
                .filter(endpoint -> !concerned.contains(endpoint))
                .forEach(gone -> clients.put(gone, Attendance.NONE));
        boolean inviting = call.invitesMembers();
        for (Endpoint endpoint : concerned) {
            new Client(endpoint, call, declarations, legs.getOrDefault(endpoint, List.of()))
                    .reconcile(inviting && members.contains(endpoint), retries);
        }
    }

    /** Whether a leg has confirmed all that it is to be told. */
    public boolean isSettled(CallLeg leg, UrgentCall call) {
        Set<Declaration> confirmed = clients.get(Endpoint.of(leg)).confirmed().getOrDefault(leg.id(), Set.of());
        return call.isSoleDialog(Endpoint.of(leg))
                ? confirmed.equals(call.declarations())
                : urgencyOf(confirmed) == urgencyOf(call.declarations());
    }

    /** One client during one pass. */
    private final class Client {
        private final Endpoint endpoint;
        private final UrgentCall call;
        private final Set<Declaration> declarations;
        private final List<CallLeg> legs;

        Client(Endpoint endpoint, UrgentCall call, Set<Declaration> declarations, List<CallLeg> legs) {
            this.endpoint = endpoint;
            this.call = call;
            this.declarations = declarations;
            this.legs = legs;
        }

        void reconcile(boolean member, Retries retries) {
            Optional<CallLeg> connected = newestConnected();
            boolean pending = legs.stream().anyMatch(leg -> leg.phase() != CallLeg.Phase.CONNECTED);
            Attendance known = forgetLostLegs();
            boolean invitable = member && !pending && !known.excused().containsAll(declarations);
            if (member && call.mayReplace(endpoint) && (connected.isPresent() || !call.isSoleDialog(endpoint))) {
                replaceOutdatedInvitations(known, retries);
            }
            if (connected.isPresent()) {
                reconcile(connected.get(), known, invitable, retries);
            } else if (invitable) {
                attempt(known, this::invite, retries);
            }
        }

        /**
         * An invitation from before the radio's restart may have gone to its old address, so its answer is not waited
         * for.
         */
        private void replaceOutdatedInvitations(Attendance known, Retries retries) {
            for (CallLeg leg : legs) {
                Attendance.Attempt open = known.open().get(leg.id());
                if (leg.phase() == CallLeg.Phase.INVITED && open != null && open.outdated()) {
                    retries.at(open.sent().plus(Retries.PATIENCE), () -> {
                        call.drop(leg.id());
                        clients.change(
                                endpoint,
                                now -> now.withLegs(now.confirmed(), Immutable.without(now.open(), leg.id())));
                        invite();
                    });
                }
            }
        }

        private void reconcile(CallLeg leg, Attendance known, boolean invitable, Retries retries) {
            Attendance.Attempt open = known.open().get(leg.id());
            // A radio that refuses or ignores a re-INVITE may have restarted. Its old leg stays until a new one
            // connects.
            boolean replaceable = invitable && call.mayReplace(endpoint);
            if (open != null) {
                if (replaceable) {
                    retries.at(
                            Collections.max(List.of(
                                    open.sent().plus(Retries.PATIENCE),
                                    known.retry().due())),
                            this::invite);
                }
            } else if (!isSettled(leg, call) || (known.doubted() && !declarations.isEmpty())) {
                boolean afresh = replaceable
                        && known.retry().failures() % 2 == 1
                        && known.tried().declarations().equals(declarations);
                attempt(known, afresh ? this::invite : () -> reinvite(leg), retries);
            } else if (declarations.isEmpty()) {
                clients.put(endpoint, Attendance.NONE.withLegs(Map.of(), known.open()));
            }
        }

        private Optional<CallLeg> newestConnected() {
            CallLeg newest = null;
            for (CallLeg leg : legs) {
                if (leg.phase() == CallLeg.Phase.CONNECTED) {
                    if (newest != null) {
                        call.drop(newest.id());
                    }
                    newest = leg;
                }
            }
            return Optional.ofNullable(newest);
        }

        /** An invitation whose leg has gone without a response has rung for too long. */
        private Attendance forgetLostLegs() {
            Attendance known = clients.get(endpoint);
            for (LegId id : known.open().keySet()) {
                if (isLost(id)) {
                    known = known.withLegs(known.confirmed(), Immutable.without(known.open(), id))
                            .after(known.tried(), Retries.after(known.retry(), 408, step.now()));
                }
            }
            for (LegId id : known.confirmed().keySet()) {
                if (isLost(id)) {
                    known = known.withLegs(Immutable.without(known.confirmed(), id), known.open());
                }
            }
            clients.put(endpoint, known);
            return known;
        }

        private boolean isLost(LegId id) {
            return legs.stream().noneMatch(leg -> leg.id().equals(id));
        }

        private void attempt(Attendance known, Runnable attempt, Retries retries) {
            if (known.retry().failures() == 0 || !known.tried().declarations().equals(declarations)) {
                attempt.run();
                Attendance after = clients.get(endpoint);
                // The next pass decides what follows once the request has had its time, or could not be sent.
                retries.at(
                        after.open().isEmpty()
                                ? after.retry().due()
                                : step.now().plus(Retries.PATIENCE),
                        () -> {});
            } else {
                retries.at(known.retry().due(), attempt);
            }
        }

        private void invite() {
            call.invite(endpoint)
                    .ifPresentOrElse(
                            leg -> sent(endpoint, leg, declarations),
                            () -> clients.change(
                                    endpoint,
                                    known -> known.after(
                                            new Attendance.Attempt(declarations, step.now()),
                                            Retries.after(known.retry(), 503, step.now()))));
        }

        private void reinvite(CallLeg leg) {
            call.reinvite(leg, clients.get(endpoint).confirmed().getOrDefault(leg.id(), Set.of()));
            sent(endpoint, leg.id(), declarations);
        }
    }
}
