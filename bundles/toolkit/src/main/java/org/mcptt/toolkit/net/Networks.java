package org.mcptt.toolkit.net;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.mcptt.api.sip.Syntax;

/** A set of IP networks. */
public final class Networks {
    private record Network(BitSet prefix, int length, int addressBytes) {}

    private final List<Network> networks;

    private Networks(List<Network> networks) {
        this.networks = networks;
    }

    /** Reads a comma-separated list in CIDR notation. An address without a length stands for itself. */
    public static Networks parse(String text) {
        List<Network> networks = new ArrayList<>();
        for (String entry : Syntax.split(text, ',')) {
            String[] halves = entry.split("/", 2);
            byte[] address = Addresses.required(halves[0].strip()).getAddress();
            String given = halves.length == 1 ? Integer.toString(address.length * 8) : halves[1].strip();
            if (!given.matches("\\d{1,3}") || Integer.parseInt(given) > address.length * 8) {
                throw new IllegalArgumentException('"' + entry + "\" has no valid prefix length");
            }
            int length = Integer.parseInt(given);
            networks.add(new Network(prefix(address, length), length, address.length));
        }
        return new Networks(List.copyOf(networks));
    }

    public boolean contains(InetAddress address) {
        byte[] bytes = address.getAddress();
        for (Network network : networks) {
            if (network.addressBytes() == bytes.length && network.prefix().equals(prefix(bytes, network.length()))) {
                return true;
            }
        }
        return false;
    }

    private static BitSet prefix(byte[] address, int length) {
        BitSet bits = new BitSet(length);
        for (int i = 0; i < length; i++) {
            bits.set(i, (address[i / 8] & (0x80 >> (i % 8))) != 0);
        }
        return bits;
    }
}
