package org.mcptt.runtime.mailbox;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.sip.Syntax;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A serial queue for each key, on a shared pool. A mailbox that must wait gives its thread back. */
public final class Mailboxes {
    static final int CAPACITY = 4096;
    /** The rest is kept for emergencies and floor control. */
    static final int ORDINARY_CAPACITY = 3072;

    static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final Logger LOG = LoggerFactory.getLogger(Mailboxes.class);
    private static final int TASKS_PER_TURN = 32;

    /** One entry of work. If it throws {@link NotYetException} it is run again later, still first in line. */
    @FunctionalInterface
    public interface Task {
        void run();

        /**
         * Gives the work up, because the mailbox is full or stuck. Only new work may: responses, timers and endings
         * are bounded by the state that exists, and losing one would leak it.
         */
        default boolean shed() {
            return false;
        }
    }

    private final Scheduler scheduler;
    private final Lock whileRunning;
    private final ConcurrentMap<Object, Mailbox> boxes = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable Runnable> whenIdle = new AtomicReference<>();

    public Mailboxes(Scheduler scheduler, Lock whileRunning) {
        this.scheduler = scheduler;
        this.whileRunning = whileRunning;
    }

    public static Task sheddable(Runnable work, Runnable refusal) {
        return new Task() {
            @Override
            public void run() {
                work.run();
            }

            @Override
            public boolean shed() {
                refusal.run();
                return true;
            }
        };
    }

    public void post(Object key, Task task) {
        post(key, task, false);
    }

    /** An urgent task keeps its place in its mailbox, but the mailbox does not wait for a thread behind others. */
    public void post(Object key, Task task, boolean urgent) {
        boolean taken = false;
        while (!taken) {
            taken = boxes.computeIfAbsent(key, Mailbox::new).offer(task, urgent);
        }
    }

    /** Runs an action the next time that the last busy mailbox empties. */
    public void whenIdle(Runnable action) {
        whenIdle.set(action);
        post(this, () -> {});
    }

    public long queued() {
        return boxes.values().stream().mapToLong(Mailbox::size).sum();
    }

    public int busy() {
        return boxes.size();
    }

    private final class Mailbox {
        private final Object key;
        private final Deque<Task> tasks = new ArrayDeque<>(2);
        private boolean running;
        private boolean closed;
        private boolean stuck;
        private boolean waiting;
        private boolean waitingOrdinarily;

        Mailbox(Object key) {
            this.key = key;
        }

        /** False if the mailbox has just closed, and another is needed. */
        synchronized boolean offer(Task task, boolean urgent) {
            if (closed) {
                return false;
            }
            if ((stuck || tasks.size() >= (urgent ? CAPACITY : ORDINARY_CAPACITY)) && task.shed()) {
                return true;
            }
            tasks.add(task);
            if (!running) {
                running = true;
                awaitThread(urgent);
            } else if (urgent && waitingOrdinarily) {
                awaitThread(true);
            }
            return true;
        }

        /** It may be in line twice, once it has become urgent. Whichever thread comes first takes the turn. */
        private synchronized void awaitThread(boolean urgent) {
            waiting = true;
            waitingOrdinarily = !urgent;
            Runnable turn = () -> {
                if (claimTurn()) {
                    turn(null);
                }
            };
            if (urgent) {
                scheduler.executeUrgently(turn);
            } else {
                scheduler.execute(turn);
            }
        }

        private synchronized boolean claimTurn() {
            boolean due = waiting;
            waiting = false;
            waitingOrdinarily = false;
            return due;
        }

        synchronized int size() {
            return tasks.size();
        }

        private synchronized @Nullable Task next() {
            stuck = false;
            closed = tasks.isEmpty();
            if (closed) {
                boxes.remove(key);
            }
            return tasks.poll();
        }

        private void turn(@Nullable Task resumed) {
            for (int i = 0; i < TASKS_PER_TURN; i++) {
                Task task = i == 0 && resumed != null ? resumed : next();
                if (task == null) {
                    Runnable action = boxes.isEmpty() ? whenIdle.getAndSet(null) : null;
                    if (action != null) {
                        action.run();
                    }
                    return;
                }
                if (!attempt(task)) {
                    return;
                }
            }
            awaitThread(false);
        }

        @SuppressWarnings(
                "FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
        private boolean attempt(Task task) {
            whileRunning.lock();
            try {
                task.run();
            } catch (NotYetException waiting) {
                Runnable stopWatching = scheduler.schedule(PATIENCE, this::giveUpWaiting);
                waiting.arrival().whenComplete((result, failure) -> {
                    stopWatching.run();
                    scheduler.execute(() -> turn(task));
                });
                return false;
            } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
                LOG.error("An event for {} failed", Syntax.printable(key.toString()), fault);
            } finally {
                whileRunning.unlock();
            }
            return true;
        }

        private synchronized void giveUpWaiting() {
            stuck = true;
            tasks.removeIf(Task::shed);
        }
    }
}
