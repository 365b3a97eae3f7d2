package org.mcptt.transport.stack;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import io.netty.channel.EventLoop;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Runs JAIN-SIP's timers on the transport's event loop, so that one thread does all of the stack's work. */
final class LoopTimer implements SipTimer {
    private final EventLoop loop;

    LoopTimer(EventLoop loop) {
        this.loop = loop;
    }

    @Override
    public boolean schedule(SIPStackTimerTask task, long delay) {
        task.setSipTimerTask(loop.schedule(task::runTask, delay, TimeUnit.MILLISECONDS));
        return true;
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delay, long period) {
        task.setSipTimerTask(loop.scheduleWithFixedDelay(task::runTask, delay, period, TimeUnit.MILLISECONDS));
        return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
        task.cleanUpBeforeCancel();
        return task.getSipTimerTask() instanceof Future<?> scheduled && scheduled.cancel(false);
    }

    @Override
    public boolean isStarted() {
        return !loop.isShuttingDown();
    }

    /** Does nothing, because the transport starts the event loop. */
    @Override
    public void start(SipStackImpl stack, Properties properties) {}

    /** Does nothing, because the transport stops the event loop. */
    @Override
    public void stop() {}
}
