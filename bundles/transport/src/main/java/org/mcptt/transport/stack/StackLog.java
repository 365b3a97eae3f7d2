package org.mcptt.transport.stack;

import gov.nist.core.StackLogger;
import java.util.Properties;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes JAIN-SIP's log. Its messages quote whole SIP messages, access tokens included, so only faults are kept. */
public final class StackLog implements StackLogger {
    private static final Logger LOG = LoggerFactory.getLogger(StackLog.class);

    @Override
    public void logException(Throwable fault) {
        LOG.warn("JAIN-SIP: {}", fault.getClass().getName());
    }

    @Override
    public void logError(String message) {
        LOG.warn("JAIN-SIP: {}", message.lines().findFirst().orElse(""));
    }

    @Override
    public void logError(String message, Exception fault) {
        logError(message);
    }

    @Override
    public void logFatalError(String message) {
        logError(message);
    }

    @Override
    public boolean isLoggingEnabled() {
        return false;
    }

    @Override
    public boolean isLoggingEnabled(int level) {
        return false;
    }

    @Override
    public int getLineCount() {
        return 0;
    }

    @Override
    public String getLoggerName() {
        return LOG.getName();
    }

    @Override
    public void logStackTrace() {}

    @Override
    public void logStackTrace(int level) {}

    @Override
    public void logDebug(String message) {}

    @Override
    public void logDebug(String message, Exception fault) {}

    @Override
    public void logTrace(String message) {}

    @Override
    public void logWarning(String message) {}

    @Override
    public void logInfo(String message) {}

    @Override
    public void disableLogging() {}

    @Override
    public void enableLogging() {}

    @Override
    public void setBuildTimeStamp(String stamp) {}

    @Override
    public void setStackProperties(Properties properties) {}
}
