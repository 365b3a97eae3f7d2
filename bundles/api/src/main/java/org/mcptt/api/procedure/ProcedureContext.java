package org.mcptt.api.procedure;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.osgi.annotation.versioning.ProviderType;

/** What a procedure may read while it handles an event. */
@ProviderType
public interface ProcedureContext extends Context {
    Facts facts();

    /**
     * The public service identity with this user part. A request to one of a procedure's own stays within the server.
     */
    SipUri service(String name);

    /**
     * The start of a request from one of the server's identities to a client's radio. Nothing if that has no address.
     */
    Optional<SipRequest> requestTo(SignIn client, String method, SipUri from);

    /** Asks the {@link RightsPolicy} services, and then the right's own rule. */
    boolean permits(Right right, Right.Claim claim);

    /** A refusal in the words of the first {@link Wording} that knows the reason, or else in the reason's own. */
    Refusal refusal(NamedReason reason);

    /** The call types that are installed, the highest ranking first. */
    List<CallType> callTypes();
}
