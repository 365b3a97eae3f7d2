package org.mcptt.transport.nexthop;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.ChannelFuture;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.transport.config.TransportSettings;
import org.mcptt.transport.socket.Endpoint;
import org.mcptt.transport.socket.Flow;
import org.mcptt.transport.socket.TcpEndpoint;

/** Finds the ways to a request's next hop (RFC 3261 clauses 8.1.2 and 18.1.1), without blocking the event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // Every outcome is passed to a callback.
public final class NextHops {
    private static final int MAX_DATAGRAM_REQUEST = 1300;

    private static final int MAX_DATAGRAM = 65_000;
    /** More than the first line, Via, Max-Forwards and Content fields take beside the URI and type. */
    private static final int FRAME_BYTES = 200;
    /** How long a target that did not answer is tried last, so that it delays one call and not every call. */
    private static final int SILENT_SECONDS = 60;
    /** A peer that has refused TCP is not asked again for each large request. */
    private static final int REFUSING_SECONDS = 5;

    private static final List<String> TRANSPORTS = List.of("UDP", "TCP", "TLS");

    private final EventLoop loop;
    private final Locator locator;
    private final List<Endpoint> endpoints;
    private final Supplier<TransportSettings> settings;
    private final Set<Target> silent = new HashSet<>();
    /**
     * The last next hop that was an IP address. It is cached because nearly every request goes to the same SIP core.
     */
    private @Nullable SipUri lastLiteral;

    private List<Target> lastTargets = List.of();

    public NextHops(EventLoop loop, Executor resolver, List<Endpoint> endpoints, Supplier<TransportSettings> settings) {
        this.loop = loop;
        this.locator = new Locator(loop, resolver);
        this.endpoints = endpoints;
        this.settings = settings;
    }

    static int defaultPort(String transport) {
        return transport.equals("TLS") ? 5061 : 5060;
    }

    /** The request without the Routes at its top that name this server. */
    public SipRequest withoutOwnRoutes(SipRequest request) {
        List<String> routes = request.headers().values("Route");
        List<String> onward = routes.stream()
                .dropWhile(route -> settings.get().isOwn(Address.parse(route).sipUri()))
                .toList();
        if (onward.size() == routes.size()) {
            return request;
        }
        Headers rest = request.headers().without("Route");
        return request.withHeaders(onward.isEmpty() ? rest : rest.with("Route", String.join(", ", onward)));
    }

    /** A strict router has been put in the Request-URI, and is followed by Routes that need not be loose. */
    public static SipUri of(SipRequest request) {
        return request.headers().addresses("Route").stream()
                .findFirst()
                .map(Address::sipUri)
                .filter(route -> route.parameters().has("lr"))
                .orElse(request.uri());
    }

    /** Calls back on the loop, with the targets in the order in which to try them. */
    public void locate(SipUri given, Consumer<List<Target>> then) {
        // RFC 3263 clause 4: maddr stands in for the host.
        SipUri hop = given.parameters()
                .get("maddr")
                .flatMap(host -> SipUri.tryParse("sip:" + host))
                .map(other -> new SipUri(given.scheme(), given.user(), other.host(), given.port(), given.parameters()))
                .orElse(given);
        SipUri place = new SipUri(
                hop.scheme(),
                "",
                hop.host(),
                hop.port(),
                hop.parameters()
                        .get("transport")
                        .map(name -> Parameters.NONE.with("transport", name))
                        .orElse(Parameters.NONE));
        if (place.equals(lastLiteral)) {
            then.accept(lastTargets);
            return;
        }
        List<String> transports = transportsFor(hop);
        Optional<InetAddress> literal = Addresses.literal(hop.host());
        if (transports.isEmpty() || hop.isTelephone() || settings.get().isOwn(hop)) {
            then.accept(List.of());
        } else if (literal.isPresent()) {
            String transport = transports.get(0);
            lastLiteral = place;
            lastTargets = usable(List.of(new Target(
                    transport, new InetSocketAddress(literal.get(), hop.port().orElse(defaultPort(transport))))));
            then.accept(lastTargets);
        } else {
            locator.locate(place, transports, settings.get().nameServers(), targets -> then.accept(usable(targets)));
        }
    }

    /** The transports that the URI allows and that this server listens on. A SIPS URI is only ever reached over TLS. */
    private List<String> transportsFor(SipUri hop) {
        Optional<String> named = hop.parameters().get("transport").map(name -> name.toUpperCase(Locale.ROOT));
        List<String> allowed = hop.scheme().equals("sips")
                ? List.of("TLS")
                : named.filter(name -> !name.equals("UDP")).map(List::of).orElse(TRANSPORTS);
        return allowed.stream()
                .filter(transport -> endpoints.stream()
                        .anyMatch(endpoint -> endpoint.listener.transport().equals(transport)))
                .limit(named.isPresent() ? 1 : TRANSPORTS.size())
                .toList();
    }

    private List<Target> usable(List<Target> targets) {
        return targets.stream()
                .filter(target ->
                        endpointFor(target.transport(), target.address()).isPresent()
                                && endpoints.stream()
                                        .noneMatch(endpoint ->
                                                endpoint.listener.address().equals(target.address())))
                .sorted(Comparator.comparing(silent::contains))
                .toList();
    }

    /** Puts a target behind the others for a while. */
    public void avoid(Target target) {
        avoid(target, SILENT_SECONDS);
    }

    private void avoid(Target target, int seconds) {
        if (silent.add(target)) {
            loop.schedule(() -> silent.remove(target), seconds, TimeUnit.SECONDS);
        }
    }

    /** Calls back on the loop, with nothing if the target cannot be reached. */
    public void open(SipRequest request, String name, Target target, Consumer<Optional<Flow>> then) {
        InetSocketAddress peer = target.address();
        boolean udp = target.transport().equals("UDP");
        Optional<Flow> datagrams =
                endpointFor("UDP", peer).filter(endpoint -> udp).map(endpoint -> new Flow(endpoint, peer, name, null));
        Target stream = udp ? new Target("TCP", peer) : target;
        if ((udp && sizeOf(request) <= (silent.contains(stream) ? MAX_DATAGRAM : MAX_DATAGRAM_REQUEST))
                || !(endpointFor(stream.transport(), peer).orElse(null) instanceof TcpEndpoint tcp)) {
            then.accept(datagrams);
            return;
        }
        ChannelFuture connection = tcp.connect(new Flow(tcp, peer, name, null));
        connection.addListener(done -> {
            if (done.cause() instanceof ConnectTimeoutException) {
                avoid(stream);
            } else if (udp && !done.isSuccess()) {
                avoid(stream, REFUSING_SECONDS);
            }
            then.accept(done.isSuccess() ? Optional.of(new Flow(tcp, peer, name, connection.channel())) : datagrams);
        });
    }

    /**
     * Prefers a loopback listener for a loopback peer, and any other for other peers, since loopback cannot reach other
     * hosts.
     */
    private Optional<Endpoint> endpointFor(String transport, InetSocketAddress peer) {
        Endpoint best = null;
        for (Endpoint endpoint : endpoints) {
            if (endpoint.listener.transport().equals(transport) && endpoint.canReach(peer.getAddress())) {
                if (endpoint.getIpAddress().isLoopbackAddress()
                        == peer.getAddress().isLoopbackAddress()) {
                    return Optional.of(endpoint);
                }
                best = best == null ? endpoint : best;
            }
        }
        return Optional.ofNullable(best);
    }

    private static int sizeOf(SipRequest request) {
        int size = FRAME_BYTES + request.uri().toString().length();
        for (Header header : request.headers().all()) {
            size += header.name().length() + header.value().getBytes(UTF_8).length + 4;
        }
        return size
                + request.body()
                        .find(RawPart.class)
                        .map(part -> part.contentType().length() + part.content().length)
                        .orElse(0);
    }
}
