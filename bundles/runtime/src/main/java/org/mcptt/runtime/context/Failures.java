package org.mcptt.runtime.context;

import org.mcptt.api.function.Context;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Settings;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.Syntax;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.service.MissingServiceException;
import org.mcptt.toolkit.emergency.NoticeField;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns whatever ended a procedure into the response for its request. */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private Failures() {}

    /** It may throw {@link NotYetException}, since a refusal needs the catalogues. */
    public static SipResponse toResponse(Throwable failure, SipRequest request, Context context) {
        String host = context.settings().domain();
        SipResponse response;
        if (failure instanceof Refusal refusal) {
            response = worded(refusal, context);
        } else if (failure instanceof MalformedException) {
            response = SipResponse.of(400).withWarning(host, String.valueOf(failure.getMessage()));
        } else if (failure instanceof MissingServiceException missing) {
            response = missing.toResponse(host);
        } else {
            LOG.error("A {} request failed", request.method(), failure);
            return SipResponse.of(500);
        }
        // The retries to a radio that is off would fill the log.
        if (!NoticeField.isIn(request)) {
            LOG.info(
                    "Refused {} from {}, Call-ID {}: {} {}",
                    request.method(),
                    Syntax.printable(request.headers().first("From").orElse("")),
                    Syntax.printable(request.callId()),
                    response.status(),
                    response.headers().first("Warning").orElse(""));
        }
        return response;
    }

    /** A catalogue may be broken. The request is refused all the same. */
    private static SipResponse worded(Refusal refusal, Context context) {
        try {
            return refusal.toResponse(context);
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (RuntimeException | LinkageError broken) {
            LOG.error("A warning catalogue failed on {}", refusal.getMessage(), broken);
            return SipResponse.of(500);
        }
    }

    /** TS 24.379 gives 500 with Retry-After for a lack of resources. */
    public static SipResponse busy(Settings settings) {
        return SipResponse.of(500).with("Retry-After", 1).withWarning(settings.domain(), "the server is busy");
    }

    /** A 503 has the core try another member. */
    public static SipResponse noOwner(Settings settings) {
        return SipResponse.of(503).withWarning(settings.domain(), "no member of the cluster took the request");
    }

    public static SipResponse notStored(Settings settings) {
        return SipResponse.of(500).with("Retry-After", 5).withWarning(settings.domain(), "the store cannot be written");
    }

    /** Not a 5xx, since one radio's excess says nothing of the server. */
    public static SipResponse tooFast(ServerSettings settings) {
        return SipResponse.of(480)
                .with("Retry-After", 1)
                .withWarning(
                        settings.domain(), "a user may send " + settings.requestsPerSecond() + " requests a second");
    }
}
