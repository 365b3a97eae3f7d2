package org.mcptt.toolkit.threads;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes a bundle's background threads. */
public final class Daemons {
    private Daemons() {}

    public static ThreadFactory named(String name) {
        AtomicInteger count = new AtomicInteger();
        return task -> {
            Thread thread = new Thread(task, name + '-' + count.incrementAndGet());
            thread.setDaemon(true);
            // Otherwise it inherits the loader of whichever bundle happened to start it, and keeps that alive.
            thread.setContextClassLoader(Daemons.class.getClassLoader());
            return thread;
        };
    }
}
