package org.mcptt.runtime;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.transport.SipTransport;

/** Does what other members ask of this one. */
final class Reception {
    volatile @Nullable Function<String, CompletionStage<String>> questions;

    private final Node node;
    private final Engine engine;

    Reception(Node node) {
        this.node = node;
        engine = node.engine;
    }

    CompletionStage<Reply> take(Note note) {
        if (note instanceof Note.Mail mail) {
            Receipt receipt = new Receipt(mail.stamp(), new CompletableFuture<>());
            engine.deliveries.deliver(mail.letter(), Optional.of(receipt), () -> node.steward.holds(mail.shard()));
            return receipt.taken().thenApply(Reception::replyFor);
        }
        if (note instanceof Note.Keep keep) {
            return node.archive.keepHere(keep.copies()).thenApply(Reception::replyFor);
        }
        if (note instanceof Note.Recall recall) {
            return CompletableFuture.supplyAsync(
                    () -> new Reply.Copies(node.archive.readHere(recall.shards())), engine.scheduler);
        }
        Function<String, CompletionStage<String>> answers = questions;
        if (note instanceof Note.Question question && answers != null) {
            return answers.apply(question.text()).thenApply(Reply.Text::new);
        }
        return CompletableFuture.completedFuture(atOnce(note));
    }

    private static Reply replyFor(boolean done) {
        return done ? Reply.DONE : Reply.NOT_TAKEN;
    }

    private Reply atOnce(Note note) {
        Optional<SipTransport> transport = engine.services.transport.peek();
        if (note instanceof Note.Respond respond && transport.isPresent()) {
            transport.get().respond(respond.transaction(), respond.response());
        } else if (note instanceof Note.Withdraw withdraw && transport.isPresent()) {
            transport.get().cancel(withdraw.transaction());
        } else if (note instanceof Note.Aliases list) {
            node.aliases.take(list);
        } else if (note instanceof Note.AliasChange change) {
            engine.cells.aliases.change(change.key(), change.before(), change.after());
        } else if (note instanceof Note.StateOf asked) {
            Optional<KeyState> state = engine.cells.stateOf(asked.key());
            return node.holds(asked.key()) ? new Reply.State(state) : Reply.NOT_TAKEN;
        } else {
            return Reply.NOT_TAKEN;
        }
        return Reply.DONE;
    }
}
