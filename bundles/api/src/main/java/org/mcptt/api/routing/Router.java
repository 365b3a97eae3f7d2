package org.mcptt.api.routing;

import java.util.Optional;
import org.mcptt.api.sip.SipRequest;
import org.osgi.annotation.versioning.ProviderType;

/** Decides which function gets an initial request. */
@ProviderType
public interface Router {
    /** Classifies a request, whose Request-URI names the given service identity if it names any. */
    Verdict classify(SipRequest request, Origin origin, Optional<ServiceIdentity> addressed);

    /** The same, for a request whose Request-URI names a procedure's own service identity. */
    default Verdict classify(SipRequest request, Origin origin, String service) {
        return classify(request, origin, Optional.empty());
    }

    /** Where a request goes. */
    sealed interface Verdict {}

    /** To a function. */
    record Accept(RequestClass kind) implements Verdict {}

    /** To an endpoint of a procedure that a bundle has registered. */
    record ToProcedure(String procedure, String endpoint) implements Verdict {}

    /** Nowhere. The text goes in a Warning header field. */
    record Reject(int status, String text) implements Verdict {}
}
