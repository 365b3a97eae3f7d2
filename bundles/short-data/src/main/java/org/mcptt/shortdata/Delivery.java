package org.mcptt.shortdata;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.Right;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.SignIn;
import org.mcptt.toolkit.mcdata.DataInfo;
import org.mcptt.toolkit.mcdata.DataPayload;
import org.mcptt.toolkit.mcdata.DataSignalling;
import org.mcptt.toolkit.mcdata.DataTags;

/**
 * Keeps what has come for a user, and sends it to the user's radios until they have it (TS 24.282 clause 9.2.2.3.2).
 */
record Delivery(McpttId user, Duration tdp1, ProcedureStep step) {

    private static final String TIMER = "redelivery";
    private static final Duration KEEP_TIME = Duration.ofHours(24);
    private static final int MAX_HELD = 100;

    /** A radio that refuses in any other way cannot take short data, and is not asked again. */
    private static final Set<Integer> OUT_OF_REACH = Set.of(404, 408, 410, 480, 486);

    Inbox store(RequestId id, SipRequest request, Inbox inbox) {
        Body body = request.body();
        DataInfo info = DataInfo.TYPE.in(body).orElseThrow();
        Inbox.Held held = new Inbox.Held(
                new McpttId(info.get(DataInfo.CALLING_USER).orElseThrow()),
                info.get(DataInfo.CALLING_GROUP).map(GroupId::new),
                DataSignalling.TYPE.partIn(body).orElseThrow(),
                DataPayload.TYPE.partIn(body),
                step.now(),
                Set.of(),
                Optional.of(step.now()));
        if (held.payload().isPresent() && held.group().isEmpty()) {
            if (step.facts().clientsOf(user).isEmpty()) {
                throw step.refusal(Reasons.USER_UNKNOWN);
            }
            if (!step.permits(Rights.RECEIVE_FROM_USER, Right.Claim.towards(user, held.sender()))) {
                throw step.refusal(Reasons.MAY_NOT_BE_SENT_TO);
            }
        }
        step.respond(id, SipResponse.of(200));
        return inbox.named(held.name()).isPresent()
                ? inbox
                : inbox.holding(
                        Stream.concat(withRoomIn(inbox.held()), Stream.of(held)).toList());
    }

    /** What has been delivered gives way, and what has not is never dropped for a newer one. */
    private static Stream<Inbox.Held> withRoomIn(List<Inbox.Held> held) {
        if (held.size() < MAX_HELD) {
            return held.stream();
        }
        Inbox.Held oldest = held.stream()
                .filter(each -> each.due().isEmpty())
                .findFirst()
                .orElseThrow(() -> new Refusal(480, "the user has " + MAX_HELD + " undelivered messages"));
        return held.stream().filter(each -> !each.equals(oldest));
    }

    Inbox answered(LegId leg, int status, Inbox inbox) {
        Inbox.Attempt attempt = inbox.attempts().get(leg);
        if (attempt == null) {
            return inbox;
        }
        Inbox rest = inbox.attempting(Immutable.without(inbox.attempts(), leg));
        return rest.named(attempt.name())
                .filter(held -> !OUT_OF_REACH.contains(status) && status / 100 != 5)
                .map(held -> {
                    Set<ClientId> delivered =
                            Immutable.setOf(Stream.concat(held.deliveredTo().stream(), attempt.clients().stream())
                                    .toList());
                    boolean owed = radiosFor(held).anyMatch(client -> !delivered.contains(client.client()));
                    return rest.replacing(held, held.sentAgainAt(held.due().filter(due -> owed), delivered));
                })
                .orElse(rest);
    }

    /**
     * Runs at the end of every event: forgets what is done with, sends what is due, and sets the timer for the rest.
     */
    Inbox advance(Inbox given) {
        Inbox inbox =
                given.holding(given.held().stream().filter(this::isStillNeeded).toList());
        for (Inbox.Held held : inbox.held()) {
            if (held.due().filter(due -> !due.isAfter(step.now())).isPresent()) {
                inbox = send(held, inbox);
            }
        }
        inbox.held().stream()
                .flatMap(held -> Stream.concat(
                        held.due().stream(),
                        held.payload().map(kept -> held.arrived().plus(KEEP_TIME)).stream()))
                .min(Comparator.naturalOrder())
                .ifPresentOrElse(
                        next -> step.startTimer(TIMER, Duration.between(step.now(), next)),
                        () -> step.stopTimer(TIMER));
        return inbox;
    }

    private boolean isStillNeeded(Inbox.Held held) {
        DataSignalling says = held.says();
        return held.arrived().plus(KEEP_TIME).isAfter(step.now())
                && (held.due().isPresent() || (!says.notification() && says.disposition() != 0));
    }

    /** A radio that stays off is tried less and less often. */
    private Inbox send(Inbox.Held held, Inbox inbox) {
        Map<SipUri, List<SignIn>> byAddress = new LinkedHashMap<>();
        radiosFor(held)
                .filter(client -> !held.deliveredTo().contains(client.client()))
                .forEach(client -> requestTo(client)
                        .ifPresent(request -> byAddress
                                .computeIfAbsent(request.uri(), first -> new ArrayList<>())
                                .add(client)));
        Map<LegId, Inbox.Attempt> attempts = inbox.attempts();
        for (List<SignIn> clients : byAddress.values()) {
            LegId leg = step.open(
                    requestTo(clients.get(0))
                            .orElseThrow()
                            .with("P-Asserted-Service", DataTags.ICSI)
                            .with(DataTags.ACCEPT_CONTACT)
                            .withBody(Relay.bodyFor(
                                    user, held.sender(), held.group(), held.signalling(), held.payload())),
                    Optional.empty());
            attempts = Immutable.with(
                    attempts,
                    leg,
                    new Inbox.Attempt(
                            held.name(),
                            Immutable.setOf(clients.stream().map(SignIn::client).toList())));
        }
        Duration pause = Collections.max(
                List.of(tdp1, Duration.between(held.arrived(), step.now()).dividedBy(10)));
        return inbox.attempting(attempts)
                .replacing(held, held.sentAgainAt(Optional.of(step.now().plus(pause)), held.deliveredTo()));
    }

    private Optional<SipRequest> requestTo(SignIn client) {
        return step.requestTo(client, "MESSAGE", step.service(DataTags.SERVICE));
    }

    /**
     * A group's message goes only to clients that are affiliated when it is sent, and nothing goes to a barred user.
     */
    private Stream<SignIn> radiosFor(Inbox.Held held) {
        boolean admitted = step.directory()
                .profile(user)
                .document()
                .filter(profile -> step.permits(Question.about(Permission.SIGN_IN, profile)))
                .isPresent();
        Optional<Set<ClientId>> affiliated = held.group()
                .filter(group -> held.payload().isPresent())
                .map(id -> step.directory()
                        .group(id)
                        .document()
                        .map(group -> Audience.of(group, step).get(user))
                        .orElse(Set.of()));
        return step.facts().clientsOf(user).stream()
                .filter(client -> admitted
                        && affiliated
                                .map(clients -> clients.contains(client.client()))
                                .orElse(true));
    }
}
