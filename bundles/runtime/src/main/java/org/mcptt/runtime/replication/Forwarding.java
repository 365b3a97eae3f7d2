package org.mcptt.runtime.replication;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.runtime.cell.SequenceNumber;
import org.mcptt.runtime.context.Environment;
import org.mcptt.runtime.context.Failures;
import org.mcptt.runtime.dispatch.Deliveries;
import org.mcptt.runtime.dispatch.DeliveryTerms;
import org.mcptt.runtime.dispatch.Inbound;
import org.mcptt.runtime.dispatch.Peers;
import org.mcptt.runtime.membership.ClusterLink;
import org.mcptt.runtime.membership.MemberChannel;
import org.mcptt.runtime.membership.MemberReply;
import org.mcptt.runtime.membership.MemberRequest;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.mcptt.Tokens;

/** Takes messages to the members that hold their cells, and responses back to the member that has their transaction. */
@SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
final class Forwarding implements Peers {
    /** Longer than a call may ring. */
    private static final Duration CANCEL_TIME = Duration.ofMinutes(4);

    private Map<String, Integer> invited = new HashMap<>();
    private Map<String, Integer> invitedEarlier = Map.of();
    private Instant turn = Instant.EPOCH;
    private final ClusterLink link;
    private final MemberChannel channel;
    private final Deliveries deliveries;
    private final Environment environment;
    private final Supplier<Optional<String>> refusal;

    Forwarding(
            ClusterLink link,
            MemberChannel channel,
            Deliveries deliveries,
            Environment environment,
            Supplier<Optional<String>> refusal) {
        this.link = link;
        this.channel = channel;
        this.deliveries = deliveries;
        this.environment = environment;
        this.refusal = refusal;
    }

    @Override
    public String self() {
        return link.view().self();
    }

    @Override
    public Optional<String> refusal() {
        return refusal.get();
    }

    @Override
    public CompletableFuture<?> cancel(Hop.Gate gate, String transaction) {
        return channel.toMember(transaction, gate.member(), new MemberRequest.Withdraw(transaction));
    }

    @Override
    public synchronized LegId assignLeg(Hop hop, SipRequest request, Key key) {
        int shard = Shards.of(key.id());
        if (request.is("INVITE")) {
            if (environment.scheduler().now().isAfter(turn)) {
                turn = environment.scheduler().now().plus(CANCEL_TIME);
                invitedEarlier = invited;
                invited = new HashMap<>();
            }
            invited.put(hop.transaction(), shard);
        }
        return new LegId(Shards.marked(hop.transaction(), shard));
    }

    @Override
    public synchronized LegId legOfInvite(String transaction) {
        Integer shard = invited.getOrDefault(transaction, invitedEarlier.get(transaction));
        return new LegId(shard == null ? transaction : Shards.marked(transaction, shard));
    }

    /** A message from the wire has no terms of its own. It is refused if no member takes it in time. */
    @Override
    public void send(Inbound inbound, Optional<DeliveryTerms> given) {
        DeliveryTerms terms = given.orElseGet(() -> new DeliveryTerms(
                inbound.message().callId(), new SequenceNumber(Tokens.next(), 1), channel.whilePatient(), () -> {}));
        Shards.in(inbound.leg())
                .ifPresentOrElse(
                        shard -> channel.toShard(
                                        terms.lane(),
                                        shard,
                                        terms.wanted(),
                                        new MemberRequest.Mail(shard, terms.sequence(), inbound))
                                .thenAccept(reply -> {
                                    if (reply instanceof MemberReply.Done) {
                                        terms.done().run();
                                    } else if (given.isEmpty()) {
                                        deliveries.refuse(
                                                inbound,
                                                Failures.noOwner(
                                                        environment.settings().get()));
                                    }
                                }),
                        () -> {
                            deliveries.deliver(inbound, Optional.empty(), () -> true);
                            terms.done().run();
                        });
    }

    /** If that member has gone, this one answers an INVITE in its place. The core repeats any other request. */
    @Override
    public CompletableFuture<?> respond(Hop.Gate gate, String transaction, SipResponse response) {
        return channel.toMember(transaction, gate.member(), new MemberRequest.Respond(transaction, response))
                .thenAccept(reply -> gate.returnPath()
                        .filter(path -> reply instanceof MemberReply.NotTaken
                                && link.view().majority())
                        .ifPresent(path -> environment
                                .services()
                                .transport
                                .peek()
                                .ifPresent(transport -> {
                                    if (transport instanceof TransportSuccession heir) {
                                        heir.inherit(List.of(path));
                                        transport.respond(transaction, response);
                                    }
                                })));
    }
}
