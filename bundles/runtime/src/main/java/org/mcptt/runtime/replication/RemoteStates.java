package org.mcptt.runtime.replication;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.membership.MemberChannel;
import org.mcptt.runtime.membership.MemberReply;
import org.mcptt.runtime.membership.MemberRequest;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;

/** The states of keys that other members hold, kept just long enough for the event that asked to be run again. */
final class RemoteStates {
    private static final Duration KEEP_TIME = Duration.ofSeconds(1);

    private final Map<Key, CompletableFuture<MemberReply>> asked = new ConcurrentHashMap<>();
    private final MemberChannel channel;
    private final Scheduler scheduler;

    RemoteStates(MemberChannel channel, Scheduler scheduler) {
        this.channel = channel;
        this.scheduler = scheduler;
    }

    /** It throws {@link NotYetException} until the answer has come. */
    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    Optional<KeyState> of(Key key) {
        CompletableFuture<MemberReply> reply = asked.computeIfAbsent(key, first -> {
            CompletableFuture<MemberReply> question =
                    channel.toShard(key, Shards.of(key.id()), channel.whilePatient(), new MemberRequest.StateOf(key));
            question.thenRun(() -> scheduler.schedule(KEEP_TIME, () -> asked.remove(key)));
            return question;
        });
        if (!reply.isDone()) {
            throw new NotYetException(reply);
        }
        return reply.join() instanceof MemberReply.State found ? found.state() : Optional.empty();
    }
}
