package org.mcptt.runtime.config;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.mcptt.Tokens;

/**
 * What an application server owes an S-CSCF (TS 24.229 clause 5.7), from the {@code isc.*} keys. No procedure knows of it.
 *
 * @param ioi this network's inter-operator identifier, if it is to begin charging vectors of its own
 * @param failureStatus what stands in for a 5xx
 */
public record Isc(boolean servedUser, String domain, Optional<String> ioi, Optional<Integer> failureStatus) {
    private static final String VECTOR = "P-Charging-Vector";
    private static final String ADDRESSES = "P-Charging-Function-Addresses";

    static Isc from(Config config, String domain) {
        return new Isc(
                config.flag("isc.served-user", true),
                domain,
                config.optional("isc.ioi", Isc::token),
                config.optional("isc.failure-status", text -> Config.within(text, 400, 499)));
    }

    private static String token(String text) {
        if (!text.matches("[\\w.-]{1,255}")) {
            throw new IllegalArgumentException('"' + text + "\" is not a name such as mcptt.example.org");
        }
        return text;
    }

    /** RFC 5502: for an originating request, the served user is whom the server acts for, whatever else is asserted. */
    public SipRequest fromServedUser(SipRequest request) {
        return request.headers()
                .first("P-Served-User")
                .filter(field -> servedUser)
                .map(Address::parse)
                .filter(served ->
                        !served.parameters().get("sescase").orElse("orig").equalsIgnoreCase("term"))
                .flatMap(served -> SipUri.tryParseIdentity(served.uri()))
                .map(served -> request.withHeaders(request.headers().set("P-Asserted-Identity", Address.of(served))))
                .orElse(request);
    }

    /**
     * Clause 5.7.5: a request that carries another onward follows its remaining Routes. They hold the original dialog
     * identifier, by which the S-CSCF goes on with its filter criteria. The top Route is the one that led here.
     */
    public static List<String> remainingRoutes(SipRequest received, SipRequest onward) {
        List<String> routes = received.headers().values("Route");
        return routes.size() > 1
                        && received.is(onward.method())
                        && received.to().tag().isEmpty()
                ? routes.subList(1, routes.size())
                : List.of();
    }

    /** Clause 5.7.1.2: what is sent because of a request shares its charging identifier. */
    public Headers chargingFor(Optional<SipRequest> received, boolean local) {
        Optional<String> shared = received.flatMap(request -> vectorOf(request).get("icid-value"));
        return shared.or(() -> ioi.filter(own -> !local).map(own -> Tokens.next()))
                .map(icid -> Headers.NONE
                        .with(VECTOR, "icid-value=" + Syntax.quote(icid) + ";orig-ioi=" + ioi.orElse(domain))
                        .with(received.map(request -> request.headers().only(ADDRESSES))
                                .orElse(Headers.NONE)))
                .orElse(Headers.NONE);
    }

    /** Completes a response that leaves on the wire. */
    public SipResponse complete(SipRequest request, SipResponse given) {
        boolean replaced = failureStatus.isPresent()
                && given.status() / 100 == 5
                && !request.is("OPTIONS")
                && request.to().tag().isEmpty();
        SipResponse response = replaced ? new SipResponse(failureStatus.get(), given.headers(), given.body()) : given;
        Parameters vector = vectorOf(request);
        return vector.get("icid-value")
                .map(icid -> response.with(
                                VECTOR,
                                "icid-value=" + Syntax.quote(icid)
                                        + vector.get("orig-ioi")
                                                .map(origin -> ";orig-ioi=" + Syntax.quote(origin))
                                                .orElse("")
                                        + ";term-ioi=" + ioi.orElse(domain))
                        .with(request.headers().only(ADDRESSES)))
                .orElse(response);
    }

    private static Parameters vectorOf(SipRequest request) {
        return request.headers().first(VECTOR).map(Parameters::parse).orElse(Parameters.NONE);
    }
}
