package org.mcptt.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.mcptt.Tokens;

/** Takes letters to the members that hold their cells, and responses back to the member that has their transaction. */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks are all that matters.
final class Forwarding {
    /** Longer than a call may ring. */
    private static final Duration CANCEL_TIME = Duration.ofMinutes(4);

    private final Node node;
    private final Engine engine;
    private Map<String, Integer> invited = new HashMap<>();
    private Map<String, Integer> invitedEarlier = Map.of();
    private Instant turn = Instant.EPOCH;

    Forwarding(Node node) {
        this.node = node;
        engine = node.engine;
    }

    /** The leg that an initial request is to make, which names its key's shard. */
    synchronized LegId legFor(Hop hop, SipRequest request, Key key) {
        int shard = Shards.of(key.id());
        if (request.is("INVITE")) {
            if (engine.scheduler.now().isAfter(turn)) {
                turn = engine.scheduler.now().plus(CANCEL_TIME);
                invitedEarlier = invited;
                invited = new HashMap<>();
            }
            invited.put(hop.transaction(), shard);
        }
        return new LegId(Shards.marked(hop.transaction(), shard));
    }

    synchronized LegId legOfInvite(String transaction) {
        Integer shard = invited.getOrDefault(transaction, invitedEarlier.get(transaction));
        return new LegId(shard == null ? transaction : Shards.marked(transaction, shard));
    }

    /** One that no cell sent has no terms of its own. If it finds no owner in time, it is refused. */
    void send(Letter letter, Optional<Consignment> given) {
        Consignment terms = given.orElseGet(() -> new Consignment(
                letter.message().callId(), new Stamp(Tokens.next(), 1), node.courier.whilePatient(), () -> {}));
        Shards.in(letter.leg())
                .ifPresentOrElse(
                        shard -> node.courier
                                .toShard(
                                        terms.lane(),
                                        shard,
                                        terms.wanted(),
                                        new Note.Mail(shard, terms.stamp(), letter))
                                .thenAccept(reply -> {
                                    if (reply instanceof Reply.Done) {
                                        terms.done().run();
                                    } else if (given.isEmpty()) {
                                        engine.deliveries.refuse(letter, Failures.noOwner(engine.settings()));
                                    }
                                }),
                        () -> {
                            engine.deliveries.deliver(letter, Optional.empty(), () -> true);
                            terms.done().run();
                        });
    }

    /** If that member has gone, this one answers an INVITE in its place. The core repeats any other request. */
    CompletableFuture<?> respond(Hop.Gate gate, String transaction, SipResponse response) {
        return node.courier
                .toMember(transaction, gate.member(), new Note.Respond(transaction, response))
                .thenAccept(reply -> gate.returnPath()
                        .filter(path ->
                                reply instanceof Reply.NotTaken && node.view().majority())
                        .ifPresent(path -> engine.services.transport.peek().ifPresent(transport -> {
                            if (transport instanceof TransportSuccession heir) {
                                heir.inherit(List.of(path));
                                transport.respond(transaction, response);
                            }
                        })));
    }
}
