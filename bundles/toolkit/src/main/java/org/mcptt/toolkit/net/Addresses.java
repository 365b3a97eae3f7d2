package org.mcptt.toolkit.net;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Pattern;
import org.mcptt.api.sip.SipUri;

/** Reads and writes IP addresses. */
public final class Addresses {
    private static final Pattern IPV4 =
            Pattern.compile("((25[0-5]|2[0-4]\\d|[01]?\\d?\\d)\\.){3}(25[0-5]|2[0-4]\\d|[01]?\\d?\\d)");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]{0,4}:[0-9a-fA-F:.]+");

    private Addresses() {}

    /** An address in digits, with or without brackets. A host name gives nothing. */
    public static Optional<InetAddress> literal(String text) {
        String bare = text.startsWith("[") && text.endsWith("]") ? text.substring(1, text.length() - 1) : text;
        try {
            if (IPV4.matcher(bare).matches()) {
                return Optional.of(InetAddress.getByName(bare));
            }
            return IPV6.matcher(bare).matches()
                    ? Optional.of(InetAddress.getByName('[' + bare + ']'))
                    : Optional.empty();
        } catch (UnknownHostException notAnAddress) {
            return Optional.empty();
        }
    }

    public static InetAddress required(String text) {
        return literal(text).orElseThrow(() -> new IllegalArgumentException('"' + text + "\" is not an IP address"));
    }

    /** The address as the host of a URI. */
    public static String host(InetAddress address) {
        return address instanceof Inet6Address ? '[' + digits(address) + ']' : digits(address);
    }

    /** The address without brackets or scope. */
    public static String digits(InetAddress address) {
        String text = address.getHostAddress();
        return text.indexOf('%') < 0 ? text : text.substring(0, text.indexOf('%'));
    }

    /** An address in digits, with or without a port. */
    public static InetSocketAddress withPort(String text, int defaultPort) {
        return literal(text)
                .map(address -> new InetSocketAddress(address, defaultPort))
                .or(() -> SipUri.tryParse("sip:" + text)
                        .flatMap(uri -> literal(uri.host())
                                .map(address -> new InetSocketAddress(
                                        address, uri.port().orElse(defaultPort)))))
                .orElseThrow(() ->
                        new IllegalArgumentException('"' + text + "\" is not an IP address with an optional port"));
    }

    /** Whether it is for use behind a NAT (RFC 1918, RFC 6598, RFC 7335). */
    public static boolean isPrivate(InetAddress address) {
        byte[] octets = address.getAddress();
        int word = ByteBuffer.wrap(octets).getInt();
        return octets.length == 4
                && (address.isSiteLocalAddress()
                        || word >>> 22 == 0x6440_0000 >>> 22
                        || word >>> 3 == 0xC000_0000 >>> 3);
    }
}
