package org.mcptt.transport.nexthop;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.mcptt.api.sip.SipUri;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.ExtendedResolver;
import org.xbill.DNS.Lookup;
import org.xbill.DNS.NAPTRRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Resolver;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;

/** One look-up of a SIP URI's servers (RFC 3263 clauses 4.1 and 4.2). It blocks. */
final class Dns {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    /**
     * A look-up asks nothing more after this, so that dead name servers cost a few time-outs and not one for each
     * record.
     */
    private static final Duration TIME_LIMIT = Duration.ofSeconds(5);

    private static final long MAX_TTL_SECONDS = 300;
    private static final int MAX_RECORDS = 16;
    private static final Map<String, String> SERVICES = Map.of("SIPS+D2T", "TLS", "SIP+D2T", "TCP", "SIP+D2U", "UDP");
    private static final Map<String, String> PREFIXES =
            Map.of("TLS", "_sips._tcp.", "TCP", "_sip._tcp.", "UDP", "_sip._udp.");

    /** One SRV record's targets. Records of a lower rank come first, and those of one rank share by weight. */
    record Server(int rank, int weight, List<Target> targets) {}

    /** What was found, for how long it holds, and whether nothing was found because a name server failed. */
    record Answer(List<Server> servers, Duration life, boolean failed) {}

    private final Resolver resolver;
    private final boolean systemNames;
    private long ttl = MAX_TTL_SECONDS;
    private final long deadline = System.nanoTime() + TIME_LIMIT.toNanos();
    private boolean failed;

    Dns(List<InetSocketAddress> nameServers) {
        systemNames = nameServers.isEmpty();
        ExtendedResolver all = systemNames
                ? new ExtendedResolver()
                : new ExtendedResolver(
                        nameServers.stream().<Resolver>map(SimpleResolver::new).toList());
        Arrays.stream(all.getResolvers()).forEach(each -> each.setTimeout(TIMEOUT.dividedBy(2)));
        all.setTimeout(TIMEOUT);
        resolver = all;
    }

    /** Finds a URI's servers for the given transports. The first transport is the default. */
    Answer locate(SipUri hop, List<String> transports) {
        List<Server> servers = new ArrayList<>();
        if (hop.port().isEmpty() && hop.host().contains(".")) {
            List<Map.Entry<String, String>> names = queryServiceNames(hop, transports);
            for (int i = 0; i < names.size(); i++) {
                addServers(names.get(i).getKey(), names.get(i).getValue(), i << 16, servers);
            }
        }
        if (servers.isEmpty()) {
            String transport = transports.get(0);
            servers.add(new Server(
                    0, 0, resolveTargets(hop.host(), hop.port().orElse(NextHops.defaultPort(transport)), transport)));
        }
        boolean found = servers.stream().anyMatch(server -> !server.targets().isEmpty());
        return new Answer(servers, Duration.ofSeconds(failed ? Math.min(ttl, 5) : ttl), failed && !found);
    }

    /** Returns the SRV names to look up, each with its transport, in order of preference. */
    private List<Map.Entry<String, String>> queryServiceNames(SipUri hop, List<String> transports) {
        List<Map.Entry<String, String>> pointed = hop.parameters().has("transport")
                ? List.of()
                : query(hop.host(), Type.NAPTR, NAPTRRecord.class)
                        .filter(pointer ->
                                pointer.getFlags().equalsIgnoreCase("s") && transports.contains(transportOf(pointer)))
                        .sorted(Comparator.comparingInt(NAPTRRecord::getOrder)
                                .thenComparingInt(NAPTRRecord::getPreference))
                        .map(pointer -> Map.entry(pointer.getReplacement().toString(), transportOf(pointer)))
                        .toList();
        return pointed.isEmpty()
                ? transports.stream()
                        .map(transport -> Map.entry(PREFIXES.get(transport) + hop.host(), transport))
                        .toList()
                : pointed;
    }

    private static String transportOf(NAPTRRecord pointer) {
        return SERVICES.getOrDefault(pointer.getService().toUpperCase(Locale.ROOT), "");
    }

    private void addServers(String name, String transport, int rank, List<Server> servers) {
        query(name, Type.SRV, SRVRecord.class)
                .forEach(record -> servers.add(new Server(
                        rank + record.getPriority(),
                        record.getWeight(),
                        // RFC 2782: the root says that there is no such service.
                        record.getTarget().equals(Name.root)
                                ? List.of()
                                : resolveTargets(record.getTarget().toString(true), record.getPort(), transport))));
    }

    private List<Target> resolveTargets(String host, int port, String transport) {
        return resolveAddresses(host)
                .map(address -> new Target(transport, new InetSocketAddress(address, port)))
                .toList();
    }

    /** The system's own resolver also knows its hosts file. */
    private Stream<InetAddress> resolveAddresses(String host) {
        if (!systemNames) {
            long asked = System.nanoTime();
            Stream<InetAddress> four = query(host, Type.A, ARecord.class).map(ARecord::getAddress);
            // If the name server did not answer for IPv4, it is not asked for IPv6.
            return failed && System.nanoTime() - asked > TIMEOUT.toNanos() / 4
                    ? four
                    : Stream.concat(
                            four, query(host, Type.AAAA, AAAARecord.class).map(AAAARecord::getAddress));
        }
        ttl = Math.min(ttl, 30);
        try {
            return Arrays.stream(InetAddress.getAllByName(host));
        } catch (UnknownHostException unknown) {
            failed = true;
            return Stream.empty();
        }
    }

    /** A failed query gives no records, and does not stop the other queries. */
    private <R extends Record> Stream<R> query(String name, int type, Class<R> kind) {
        try {
            if (System.nanoTime() - deadline > 0) {
                failed = true;
                return Stream.empty();
            }
            Lookup lookup = new Lookup(Name.fromString(name, Name.root), type);
            lookup.setResolver(resolver);
            lookup.setCache(null);
            List<R> records = Stream.ofNullable(lookup.run())
                    .flatMap(Arrays::stream)
                    .limit(MAX_RECORDS)
                    .map(kind::cast)
                    .toList();
            failed |= lookup.getResult() == Lookup.TRY_AGAIN;
            records.forEach(record -> ttl = Math.min(ttl, record.getTTL()));
            return records.stream();
        } catch (TextParseException noName) {
            return Stream.empty();
        }
    }
}
