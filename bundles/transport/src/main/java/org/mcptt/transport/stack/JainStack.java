package org.mcptt.transport.stack;

import gov.nist.core.CommonLogger;
import gov.nist.core.ThreadAuditor;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPDialog;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.ServerRequestInterface;
import gov.nist.javax.sip.stack.ServerResponseInterface;
import gov.nist.javax.sip.stack.StackMessageFactory;
import io.netty.channel.EventLoop;
import java.util.Properties;
import java.util.function.Consumer;
import javax.sip.InvalidArgumentException;
import javax.sip.PeerUnavailableException;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;

/**
 * JAIN-SIP's transaction tables, with our sockets and timer plugged in. Its dialog filter is replaced too: dialogs
 * are the runtime's data, and the filter searches every transaction for each NOTIFY and CANCEL.
 */
public final class JainStack extends SipStackImpl {
    private static final String PREFIX = "gov.nist.javax.sip.";

    static {
        // The stack logs before it reads its properties, and would look for Log4j.
        CommonLogger.legacyLogger = new StackLog();
    }

    /** Messages that have passed their transaction go to the consumers. */
    public JainStack(EventLoop loop, Consumer<SIPRequest> requests, Consumer<SIPResponse> responses)
            throws PeerUnavailableException {
        super(properties());
        getTimer().stop();
        setTimer(new LoopTimer(loop));
        ServerResponseInterface toResponses = new ServerResponseInterface() {
            @Override
            public void processResponse(SIPResponse response, MessageChannel channel, SIPDialog dialog) {
                responses.accept(response);
            }

            @Override
            public void processResponse(SIPResponse response, MessageChannel channel) {
                responses.accept(response);
            }
        };
        setMessageFactory(new StackMessageFactory() {
            @Override
            public ServerRequestInterface newSIPServerRequest(SIPRequest request, SIPTransaction transaction) {
                return (passed, channel) -> requests.accept(passed);
            }

            @Override
            public ServerResponseInterface newSIPServerResponse(SIPResponse response, MessageChannel channel) {
                return toResponses;
            }
        });
    }

    private static Properties properties() {
        Properties properties = new Properties();
        properties.setProperty("javax.sip.STACK_NAME", "mcptt");
        properties.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        properties.setProperty(PREFIX + "REENTRANT_LISTENER", "true");
        properties.setProperty(PREFIX + "LINGER_TIMER", "0");
        properties.setProperty(PREFIX + "STACK_LOGGER", StackLog.class.getName());
        return properties;
    }

    public void attach(MessageProcessor endpoint) throws SipException, InvalidArgumentException {
        messageProcessorFactory = (stack, address, port, transport) -> endpoint;
        createSipProvider(createListeningPoint(
                endpoint.getIpAddress().getHostAddress(), endpoint.getPort(), endpoint.getTransport()));
    }

    /**
     * The stack starts a thread for queued events, which never come here, and has no way to end it. That thread's
     * first act is to call this method.
     */
    @Override
    public @Nullable ThreadAuditor getThreadAuditor() {
        if (Thread.currentThread().getName().equals("EventScannerThread")) {
            Thread.currentThread().interrupt();
        }
        return null;
    }
}
