package org.mcptt.testkit;

import java.time.Duration;
import java.time.Instant;
import org.mcptt.runtime.mailbox.Scheduler;

/** One server's share of the virtual time. Once that server has crashed, nothing that it had waiting runs. */
public abstract class CrashableScheduler implements Scheduler {
    public boolean alive = true;

    private final VirtualTime time;

    protected CrashableScheduler(VirtualTime time) {
        this.time = time;
    }

    private Runnable whileAlive(Runnable task) {
        return () -> {
            if (alive) {
                task.run();
            }
        };
    }

    @Override
    public Instant now() {
        return time.now();
    }

    @Override
    public void execute(Runnable task) {
        time.execute(whileAlive(task));
    }

    @Override
    public Runnable schedule(Duration after, Runnable task) {
        return time.schedule(after, whileAlive(task));
    }
}
