package org.mcptt.participating.user;

import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Settings;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.toolkit.mcptt.RadioAddress;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.sdp.AlternativeAddress;

/** Addresses requests to a served user's radio. */
public final class Radios {
    private Radios() {}

    public static boolean isReachable(SignIn client, Context context) {
        return reachableTarget(client, context).isPresent();
    }

    public static Optional<SipUri> reachableTarget(SignIn client, Context context) {
        return RadioAddress.of(client, context.settings());
    }

    public static SipRequest request(String method, SignIn client, Context context) {
        return request(method, ServiceIdentity.PARTICIPATING, client, context);
    }

    public static SipRequest request(String method, ServiceIdentity from, SignIn client, Context context) {
        Settings settings = context.settings();
        SipUri target = reachableTarget(client, context)
                .orElseThrow(
                        () -> new Refusal(480, "the radio's address is unknown, and there is no sip.outbound-proxy"));
        return SipRequest.of(method, target)
                .between(settings.identity(from), client.identity().sipUri())
                .with("P-Asserted-Service", ServiceTags.ICSI);
    }

    /** An offer in the address family of the radio's contact, if the relay has that family too. */
    public static Sdp suiting(Sdp offer, Optional<SipUri> contact) {
        return contact.flatMap(uri -> Addresses.literal(uri.host()))
                .map(address -> AlternativeAddress.preferring(offer, address))
                .orElse(offer);
    }
}
