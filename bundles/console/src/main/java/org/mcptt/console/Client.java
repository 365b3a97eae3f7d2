package org.mcptt.console;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.net.Networks;

/**
 * Who sent a request.
 *
 * @param peer the address at the other end of the connection
 * @param forwarded the client's address by each header field of a trusted proxy. A proxy may write one field and pass
 *     the other on as the client forged it, so neither is preferred
 * @param secure whether a trusted proxy says that the client used HTTPS
 */
record Client(String peer, Map<String, InetAddress> forwarded, boolean secure) {
    private static final Pattern FOR = Pattern.compile("(?i)(?:^|;)\\s*for\\s*=\\s*\"?([^\";]*)");
    private static final Pattern HTTPS = Pattern.compile("(?i)(?:^|[;,])\\s*proto\\s*=\\s*\"?https\\b");
    private static final int IPV6_PREFIX_BYTES = 8;

    /** The function gives the lines of a header field, joined by commas. */
    static Client of(String peer, Function<String, String> header, Networks proxies) {
        if (Addresses.literal(peer.replaceFirst("%[^\\]]*", ""))
                .filter(proxies::contains)
                .isEmpty()) {
            return new Client(peer, Map.of(), false);
        }
        Map<String, InetAddress> forwarded = new TreeMap<>();
        nearestUntrusted(hops(header.apply("X-Forwarded-For")), proxies)
                .ifPresent(address -> forwarded.put("X-Forwarded-For", address));
        nearestUntrusted(
                        hops(header.apply("Forwarded")).stream()
                                .map(Client::forParameter)
                                .toList(),
                        proxies)
                .ifPresent(address -> forwarded.put("Forwarded", address));
        return new Client(
                peer,
                forwarded,
                hops(header.apply("X-Forwarded-Proto").toLowerCase(Locale.ROOT)).contains("https")
                        || HTTPS.matcher(header.apply("Forwarded")).find());
    }

    /**
     * Splits at every comma, even inside quotation marks. Otherwise a client's unclosed quotation could hide what the
     * proxy appends.
     */
    private static List<String> hops(String list) {
        return Stream.of(list.split(",", -1)).map(String::strip).toList();
    }

    private static String forParameter(String element) {
        Matcher found = FOR.matcher(element);
        return found.find() ? found.group(1).strip() : "";
    }

    /**
     * Each proxy appends the address that it saw, so the list is believed from its end up to the first that is no
     * proxy. A loopback address ends it too, since any program on the proxy's machine has that one.
     */
    private static Optional<InetAddress> nearestUntrusted(List<String> hops, Networks proxies) {
        Optional<InetAddress> client = Optional.empty();
        for (int i = hops.size() - 1; i >= 0; i--) {
            Optional<InetAddress> hop =
                    Addresses.literal(hops.get(i).replaceFirst("^(\\[.*]|[\\d.]+):[\\w.-]+$", "$1"));
            if (hop.isEmpty()) {
                break;
            }
            client = hop;
            if (!proxies.contains(hop.get()) || hop.get().isLoopbackAddress()) {
                break;
            }
        }
        return client;
    }

    /** For the audit record. */
    String address() {
        return forwarded.isEmpty()
                ? peer
                : forwarded.values().stream().map(Addresses::digits).distinct().collect(Collectors.joining(" or "));
    }

    /** The names under which its wrong passwords are counted. A forged field cannot add to another client's count. */
    List<String> rateLimitKeys() {
        return forwarded.isEmpty()
                ? List.of(Addresses.literal(peer).map(Client::network).orElse(peer))
                : forwarded.entrySet().stream()
                        .map(field -> field.getKey() + ' ' + network(field.getValue()))
                        .toList();
    }

    /** An IPv6 host may use any address of its /64. */
    private static String network(InetAddress address) {
        return address instanceof Inet6Address
                ? HexFormat.of().formatHex(address.getAddress(), 0, IPV6_PREFIX_BYTES)
                : Addresses.digits(address);
    }
}
