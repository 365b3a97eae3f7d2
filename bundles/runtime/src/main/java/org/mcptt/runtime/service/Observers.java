package org.mcptt.runtime.service;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.mcptt.api.operations.Observer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the observers. One that throws harms no call. */
public final class Observers {
    private static final Logger LOG = LoggerFactory.getLogger(Observers.class);

    public final List<Observer> all = new CopyOnWriteArrayList<>();

    public void tell(Consumer<Observer> news) {
        for (Observer observer : all) {
            try {
                news.accept(observer);
            } catch (RuntimeException | LinkageError fault) {
                LOG.error("The observer {} failed", observer.getClass().getName(), fault);
            }
        }
    }
}
