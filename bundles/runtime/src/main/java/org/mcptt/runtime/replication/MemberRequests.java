package org.mcptt.runtime.replication;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.cell.PendingAck;
import org.mcptt.runtime.dispatch.Deliveries;
import org.mcptt.runtime.membership.MemberReply;
import org.mcptt.runtime.membership.MemberRequest;
import org.mcptt.runtime.state.Shards;

/** Does what other members ask of this one. */
final class MemberRequests {
    volatile @Nullable Function<String, CompletionStage<String>> questions;
    private final Cells cells;
    private final Deliveries deliveries;
    private final ShardLeases leases;
    private final DiskCopies disks;
    private final AliasSharing aliases;

    MemberRequests(Cells cells, Deliveries deliveries, ShardLeases leases, DiskCopies disks, AliasSharing aliases) {
        this.cells = cells;
        this.deliveries = deliveries;
        this.leases = leases;
        this.disks = disks;
        this.aliases = aliases;
    }

    CompletionStage<MemberReply> take(MemberRequest request) {
        if (request instanceof MemberRequest.Mail mail) {
            PendingAck ack = new PendingAck(mail.sequence(), new CompletableFuture<>());
            deliveries.deliver(mail.inbound(), Optional.of(ack), () -> leases.holds(mail.shard()));
            return ack.taken().thenApply(MemberRequests::replyFor);
        }
        if (request instanceof MemberRequest.Keep keep) {
            return disks.keepHere(keep.copies()).thenApply(MemberRequests::replyFor);
        }
        if (request instanceof MemberRequest.Recall recall) {
            return CompletableFuture.supplyAsync(
                    () -> new MemberReply.Copies(disks.readHere(recall.shards())), cells.environment.scheduler());
        }
        Function<String, CompletionStage<String>> answers = questions;
        if (request instanceof MemberRequest.Question question && answers != null) {
            return answers.apply(question.text()).thenApply(MemberReply.Text::new);
        }
        return CompletableFuture.completedFuture(atOnce(request));
    }

    private static MemberReply replyFor(boolean done) {
        return done ? MemberReply.DONE : MemberReply.NOT_TAKEN;
    }

    private MemberReply atOnce(MemberRequest request) {
        Optional<SipTransport> transport =
                cells.environment.services().transport.peek();
        if (request instanceof MemberRequest.Respond respond && transport.isPresent()) {
            transport.get().respond(respond.transaction(), respond.response());
        } else if (request instanceof MemberRequest.Withdraw withdraw && transport.isPresent()) {
            transport.get().cancel(withdraw.transaction());
        } else if (request instanceof MemberRequest.Aliases list) {
            aliases.take(list);
        } else if (request instanceof MemberRequest.AliasChange change) {
            cells.aliases.change(change.key(), change.before(), change.after());
        } else if (request instanceof MemberRequest.StateOf asked) {
            Optional<KeyState> state = cells.stateOf(asked.key());
            return leases.holds(Shards.of(asked.key().id())) ? new MemberReply.State(state) : MemberReply.NOT_TAKEN;
        } else {
            return MemberReply.NOT_TAKEN;
        }
        return MemberReply.DONE;
    }
}
