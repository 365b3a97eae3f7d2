package org.mcptt.controlling.request;

import java.util.Set;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Presence;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.group.Call;
import org.mcptt.controlling.group.Invitations;
import org.mcptt.controlling.group.OwnedGroup;

/** The side of affiliation that owns the group (TS 24.379 clause 9.2.2.3.3). */
public final class GroupAffiliations {
    private final OwnedGroup group;
    private final Step step;

    public GroupAffiliations(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
    }

    /** The request lists every client at which one user is to be affiliated. */
    public void publish(RequestId id, SipRequest publish) {
        McpttId user = McpttInfo.of(publish).callingUser();
        long expires = publish.headers().seconds("Expires").orElse(Syntax.MAX_SECONDS);
        Set<ClientId> clients = expires == 0
                ? Set.of()
                : publish.body().required(Presence.class, "PIDF").clients();
        Set<ClientId> before = group.clientsOf(user);
        if (!clients.isEmpty()) {
            checkEligibility(user, !before.containsAll(clients));
        }
        group.affiliate(user, clients);
        step.respond(id, SipResponse.of(200).with("Expires", expires).with("SIP-ETag", step.newToken()));
        // The participating function lists a client as affiliating once more when it may have missed something.
        Set<ClientId> returned = publish.body()
                .find(Presence.class)
                .map(Presence::affiliatingClients)
                .orElse(Set.of());
        returned.stream().filter(clients::contains).forEach(client -> group.returned(new Endpoint(user, client)));
        if (group.lookUp().document().flatMap(Group::regroupedInto).isPresent()) {
            // To an urgent call, a client that has returned is as new as one that has just affiliated.
            Set<ClientId> known = Immutable.setOf(before.stream()
                    .filter(client -> group.emergency.urgency() == Urgency.NORMAL || !returned.contains(client))
                    .toList());
            step.tellNonControlling(group.id, new Event.AffiliationChanged(user, known, clients));
        }
        group.call().ifPresent(call -> {
            call.legsOf(user)
                    .filter(leg -> !clients.contains(leg.client()))
                    .toList()
                    .forEach(leg -> call.drop(leg.id()));
            clients.stream().filter(client -> !before.contains(client)).forEach(client -> bringIn(call, user, client));
        });
    }

    /** Clause 9.2.2.3.8. Disabling a group stops new affiliations, and keeps the old for when it is enabled again. */
    private void checkEligibility(McpttId user, boolean adding) {
        if (step.directory().group(group.id).unavailable()) {
            throw new Refusal(SipResponse.of(500).with("Retry-After", 5), "the group document cannot be retrieved");
        }
        Group document = group.document();
        if (adding && document.disabled()) {
            throw new Refusal(Reason.GROUP_DISABLED);
        }
        if (document.member(user).isEmpty()) {
            throw new Refusal(Reason.NOT_A_MEMBER);
        }
        if (!step.permits(Question.about(Permission.AFFILIATE, user, document))) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
    }

    /** Late entry to an ordinary call (clause 10.1.1.4.6). An added call type chose its invitees at the start. */
    private void bringIn(Call call, McpttId user, ClientId client) {
        Group document = group.document();
        Invitations invitations = new Invitations(group, call, step);
        Endpoint newcomer = new Endpoint(user, client);
        if (call.type == SessionType.PREARRANGED
                && call.addedType.isEmpty()
                && call.urgency() == Urgency.NORMAL
                && call.legsOf(newcomer).isEmpty()
                && call.hasRoomFor(user, document)
                && invitations.mayJoin(user, document)) {
            invitations.invite(newcomer, document);
        }
    }
}
