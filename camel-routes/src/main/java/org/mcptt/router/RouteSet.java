package org.mcptt.router;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.operations.RouteIndex;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.Router;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Part;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.mcptt.RequestPriority;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** One version of the routes, running in a Camel context of its own. */
final class RouteSet implements AutoCloseable {
    private final CamelContext camel;
    private final Endpoint entry;
    private final ProducerTemplate producer;

    /** For each method, the fragments that are offered a request before the main entry route is. */
    private final Map<String, List<Endpoint>> firstEntries = new HashMap<>();

    /** The first failure of each fragment that has had one. */
    private final Map<Endpoint, String> failures = new ConcurrentHashMap<>();

    private RouteSet(CamelContext camel, List<Fragments.Fragment> fragments) {
        fragments.forEach(fragment -> fragment.methods()
                .forEach(method -> firstEntries
                        .computeIfAbsent(method, none -> new ArrayList<>())
                        .add(camel.getEndpoint(fragment.entry()))));
        this.camel = camel;
        this.entry = camel.getEndpoint(RouteLoader.ENTRY);
        this.producer = camel.createProducerTemplate();
    }

    /** Loads the routes and sends requests of every served kind through them, or throws {@link FileProblem}. */
    static RouteSet load(List<RouteFile> files, List<Fragments.Fragment> fragments) {
        Thread thread = Thread.currentThread();
        ClassLoader callers = thread.getContextClassLoader();
        thread.setContextClassLoader(RouteSet.class.getClassLoader());
        try {
            RouteSet routes = new RouteSet(RouteLoader.load(files, fragments), fragments);
            routes.rehearse();
            return routes;
        } finally {
            thread.setContextClassLoader(callers);
        }
    }

    /** Sends trial requests, since an expression that calls a missing method fails only when it is evaluated. */
    private void rehearse() {
        SipUri self = SipUri.parse("sip:route-check@invalid");
        for (RequestClass kind : RequestClass.ofFunctions()) {
            boolean participating = kind.role() == Role.PARTICIPATING;
            try {
                classify(
                        SipRequest.of(kind.method(), self).between(self, self).with("Call-ID", "route-check"),
                        participating ? Origin.CORE : Origin.LOCAL,
                        (participating ? ServiceIdentity.PARTICIPATING : ServiceIdentity.CONTROLLING).toString());
                failures.values().stream().findFirst().ifPresent(failure -> {
                    throw new IllegalStateException(failure);
                });
            } catch (IllegalStateException failure) {
                close();
                throw new FileProblem("routes", 0, "a trial " + kind.method() + " failed: " + failure.getMessage());
            }
        }
    }

    /** The service is empty if the Request-URI names none. */
    Router.Verdict classify(SipRequest request, Origin origin, String service) {
        Exchange exchange = entry.createExchange();
        describe(request, origin, service, exchange.getMessage());
        for (Endpoint first : fragmentsFor(request)) {
            // Each gets a copy, so that nothing that it does to a request which it does not take has any effect.
            Exchange offered = producer.send(first, exchange.copy());
            if (offered.getException() != null) {
                failures.putIfAbsent(first, failureOf(offered));
            } else if (offered.getProperty(McpttComponent.VERDICT) instanceof Router.Verdict verdict) {
                return verdict;
            }
        }
        producer.send(entry, exchange);
        if (exchange.getException() != null) {
            throw new IllegalStateException(failureOf(exchange), exchange.getException());
        }
        return exchange.getProperty(McpttComponent.VERDICT) instanceof Router.Verdict verdict
                ? verdict
                : new Router.Reject(404, "no route takes this request");
    }

    /** No fragment sees an emergency, an alert or a cancellation, so that no bundle can lose one. */
    private List<Endpoint> fragmentsFor(SipRequest request) {
        return RequestPriority.concernsEmergency(request)
                ? List.of()
                : firstEntries.getOrDefault(request.method(), List.of());
    }

    private static String failureOf(Exchange failed) {
        return "route " + failed.getProperty(Exchange.FAILURE_ROUTE_ID) + ": "
                + requireNonNull(failed.getException()).getMessage();
    }

    List<String> complaints() {
        return failures.values().stream()
                .map(failure -> "a fragment has failed, and the request went on to the other routes: "
                        + Syntax.printable(failure))
                .toList();
    }

    /** SIP header fields get a prefix, so that a sender cannot set a header that Camel or the routes act on. */
    private static void describe(SipRequest request, Origin origin, String service, Message message) {
        Optional<McpttInfo> info = request.body().find(McpttInfo.class);
        message.setBody(request);
        message.setHeader("Method", request.method());
        message.setHeader("RequestUri", request.uri().toString());
        message.setHeader("Service", service);
        message.setHeader("Session", SessionIdentity.in(request.uri()).isPresent());
        message.setHeader("Origin", origin.name().toLowerCase(Locale.ROOT));
        message.setHeader("Event", request.event());
        message.setHeader("Focus", ServiceTags.isFocus(request));
        message.setHeader(
                "SessionType",
                info.flatMap(body -> body.get(McpttInfo.Field.SESSION_TYPE)).orElse(""));
        message.setHeader(
                "Target",
                info.flatMap(body -> body.get(McpttInfo.Field.REQUEST_URI)).orElse(""));
        message.setHeader(
                "CallingGroup",
                info.flatMap(body -> body.get(McpttInfo.Field.CALLING_GROUP_ID)).orElse(""));
        message.setHeader("Indication", info.filter(McpttInfo::hasIndication).isPresent());
        message.setHeader(
                "BodyTypes",
                request.body().parts().stream().map(Part::contentType).collect(Collectors.joining(",")));
        for (Header header : request.headers().all()) {
            message.getHeaders().merge("Sip-" + header.name(), header.value(), (first, next) -> first + ", " + next);
        }
    }

    @Override
    public void close() {
        camel.stop();
    }

    List<RouteIndex.Entry> entries() {
        return camel.getRoutes().stream()
                .map(route -> new RouteIndex.Entry(
                        route.getId(),
                        route.getEndpoint().getEndpointUri().replace("://", ":"),
                        requireNonNullElse(route.getSourceLocation(), "")))
                .toList();
    }
}
