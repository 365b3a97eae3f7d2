package org.mcptt.router;

import org.apache.camel.spi.ReactiveExecutor;

/**
 * Runs each step of a route immediately on the calling thread. Camel's own executor leaves a queue on every thread that
 * has called it, and those queues would keep this bundle's classes loaded after an update.
 */
final class CallersThread implements ReactiveExecutor {
    @Override
    public void schedule(Runnable step) {
        step.run();
    }

    @Override
    public void scheduleMain(Runnable step) {
        step.run();
    }

    @Override
    public void scheduleSync(Runnable step) {
        step.run();
    }

    @Override
    public void scheduleQueue(Runnable step) {
        step.run();
    }

    @Override
    public boolean executeFromQueue() {
        return false;
    }

    @Override
    public boolean isStatisticsEnabled() {
        return false;
    }

    /** With no queue, there is nothing to count. */
    @Override
    public void setStatisticsEnabled(boolean enabled) {}
}
