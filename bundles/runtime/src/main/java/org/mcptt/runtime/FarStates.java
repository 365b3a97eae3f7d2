package org.mcptt.runtime;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.state.KeyState;

/** The states of keys that other members hold, kept just long enough for the event that asked to be run again. */
final class FarStates {
    private static final Duration KEEP_TIME = Duration.ofSeconds(1);

    private final Node node;
    private final Map<Key, CompletableFuture<Reply>> asked = new ConcurrentHashMap<>();

    FarStates(Node node) {
        this.node = node;
    }

    /** It throws {@link NotYetException} until the answer has come. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    Optional<KeyState> of(Key key) {
        CompletableFuture<Reply> reply = asked.computeIfAbsent(key, first -> {
            CompletableFuture<Reply> question =
                    node.courier.toShard(key, Shards.of(key.id()), node.courier.whilePatient(), new Note.StateOf(key));
            question.thenRun(() -> node.engine.scheduler.schedule(KEEP_TIME, () -> asked.remove(key)));
            return question;
        });
        if (!reply.isDone()) {
            throw new NotYetException(reply);
        }
        return reply.join() instanceof Reply.State found ? found.state() : Optional.empty();
    }
}
