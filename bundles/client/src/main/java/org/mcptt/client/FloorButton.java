package org.mcptt.client;

import io.netty.channel.EventLoop;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.floor.FloorMessage.Field;
import org.mcptt.toolkit.socket.EventLoops;

/** The floor participant of TS 24.380 clause 6.2.4. Its public methods may be called from any thread. */
public final class FloorButton {
    /** T100 and T101, and C100 and C101. */
    private static final int REPEAT_MILLIS = 500;

    private static final int MAX_SENDS = 4;

    /** The states of clause 6.2.4. */
    public enum State {
        HAS_NO_PERMISSION,
        PENDING_REQUEST,
        QUEUED,
        HAS_PERMISSION,
        PENDING_RELEASE
    }

    private final EventLoop loop;
    private final long voiceSsrc;
    private final Consumer<FloorMessage> wire;
    private volatile State state = State.HAS_NO_PERMISSION;
    private volatile @Nullable String talker;
    private volatile Consumer<FloorMessage> listener = message -> {};
    private CompletableFuture<FloorMessage> outcome = new CompletableFuture<>();
    private @Nullable Future<?> repeat;

    FloorButton(EventLoop loop, long voiceSsrc, Consumer<FloorMessage> wire) {
        this.loop = loop;
        this.voiceSsrc = voiceSsrc;
        this.wire = wire;
    }

    public State state() {
        return state;
    }

    /** The ID in the last Floor Taken, while another user has the floor. */
    public Optional<String> talker() {
        return Optional.ofNullable(talker);
    }

    /** Sets the listener for the server's floor messages. It is called after the state has been updated. */
    public void onMessage(Consumer<FloorMessage> told) {
        listener = told;
    }

    /** Asks for the floor. The result is Floor Granted or Floor Deny, however long the request is queued. */
    public CompletableFuture<FloorMessage> press() {
        return begin(
                State.PENDING_REQUEST,
                FloorMessage.of(FloorMessage.Type.REQUEST).with(Field.GRANTED_SSRC, voiceSsrc));
    }

    /** Gives up the floor, or a place in the queue. The result is Floor Idle or Floor Taken. */
    public CompletableFuture<FloorMessage> release() {
        return begin(State.PENDING_RELEASE, FloorMessage.of(FloorMessage.Type.RELEASE));
    }

    public void askQueuePosition() {
        EventLoops.run(loop, () -> wire.accept(FloorMessage.of(FloorMessage.Type.QUEUE_POSITION_REQUEST)));
    }

    private CompletableFuture<FloorMessage> begin(State pending, FloorMessage message) {
        CompletableFuture<FloorMessage> result = new CompletableFuture<>();
        EventLoops.run(loop, () -> {
            abandon();
            outcome = result;
            state = pending;
            send(message, 1);
        });
        return result;
    }

    private void send(FloorMessage message, int count) {
        if (count > MAX_SENDS) {
            state = State.HAS_NO_PERMISSION;
            outcome.completeExceptionally(new TimeoutException("floor control did not answer " + message.type()));
        } else {
            wire.accept(message);
            repeat = loop.schedule(() -> send(message, count + 1), REPEAT_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    void receive(FloorMessage message) {
        if (message.acknowledgementRequired()) {
            wire.accept(FloorMessage.of(FloorMessage.Type.ACK)
                    .with(Field.SOURCE, 0)
                    .with(Field.MESSAGE_TYPE, message.type().subtype()));
        }
        switch (message.type()) {
            case GRANTED -> {
                talker = null;
                if (state != State.PENDING_RELEASE) {
                    settle(State.HAS_PERMISSION, message);
                }
            }
            case DENY -> settleFrom(Set.of(State.PENDING_REQUEST, State.QUEUED), message);
            case TAKEN, IDLE -> {
                talker = message.grantedParty();
                settleFrom(Set.of(State.PENDING_RELEASE, State.HAS_PERMISSION), message);
            }
            case QUEUE_POSITION_INFO -> {
                if (state == State.PENDING_REQUEST) {
                    enter(State.QUEUED);
                }
            }
            case REVOKE -> {
                if (state != State.PENDING_REQUEST && state != State.QUEUED) {
                    enter(State.PENDING_RELEASE);
                    send(FloorMessage.of(FloorMessage.Type.RELEASE), 1);
                }
            }
            default -> {
                // An acknowledgement changes nothing, and the rest are not for a participant.
            }
        }
        listener.accept(message);
    }

    private void settleFrom(Set<State> waiting, FloorMessage message) {
        if (waiting.contains(state)) {
            settle(State.HAS_NO_PERMISSION, message);
        }
    }

    private void settle(State next, FloorMessage message) {
        enter(next);
        outcome.complete(message);
    }

    private void enter(State next) {
        state = next;
        if (repeat != null) {
            repeat.cancel(false);
        }
    }

    void abandon() {
        enter(State.HAS_NO_PERMISSION);
        outcome.cancel(false);
    }
}
