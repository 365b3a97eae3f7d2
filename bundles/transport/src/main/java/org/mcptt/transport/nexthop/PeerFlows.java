package org.mcptt.transport.nexthop;

import gov.nist.javax.sip.header.Via;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.transport.message.WireMessage;
import org.mcptt.transport.socket.Flow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The flows of peers that cannot be reached at their Contact: radios that speak to this server with no proxy between,
 * from behind a NAT (RFC 5626 clause 5.3, RFC 3581). Requests to them use the flow that their own came on. It runs on
 * the event loop.
 */
public final class PeerFlows {
    private static final Logger LOG = LoggerFactory.getLogger(PeerFlows.class);
    private static final int MAX_PEERS = 100_000;

    private final Map<SipUri, Flow> byContact = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<SipUri, Flow> eldest) {
            return size() > MAX_PEERS;
        }
    };

    /** Takes a request as it arrived, before its Via has been marked. */
    public void learn(Flow arrival, WireMessage request) {
        if (request.parsed().getViaHeaders().size() > 1
                || request.fields.first("Record-Route").isPresent()) {
            return;
        }
        Via via = request.parsed().getTopmostVia();
        try {
            for (Address contact : request.fields.addresses("Contact")) {
                SipUri.tryParse(contact.uri()).ifPresent(uri -> {
                    if (asksForFlow(contact, uri, via) || isBehindNat(uri, via, arrival)) {
                        byContact.put(uri.canonical(), arrival);
                    } else if (!byContact.isEmpty()) {
                        byContact.remove(uri.canonical());
                    }
                });
            }
        } catch (MalformedException unreadable) {
            LOG.trace("A Contact that cannot be read names no flow", unreadable);
        }
    }

    private static boolean asksForFlow(Address contact, SipUri uri, Via via) {
        return uri.parameters().has("ob")
                || contact.parameters().has("reg-id")
                || via.hasParameter("alias")
                || uri.host().endsWith(".invalid");
    }

    /** A peer is behind a NAT if its Contact and Via name one address, and its request came from another. */
    private static boolean isBehindNat(SipUri contact, Via via, Flow arrival) {
        if (!contact.host().equalsIgnoreCase(via.getHost())
                || (!via.hasParameter(Via.RPORT) && !arrival.isReliable())) {
            return false;
        }
        boolean otherHost = Addresses.literal(contact.host())
                .filter(own -> !own.equals(arrival.peer.getAddress()))
                .isPresent();
        int port = contact.port().orElse(5060);
        return otherHost || (!arrival.isReliable() && port == via.getPort() && port != arrival.peer.getPort());
    }

    /**
     * Returns the flow for a Contact. It is empty if the connection has closed, and the Contact's own address is then
     * used.
     */
    public Optional<Flow> to(SipUri hop) {
        return byContact.isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(byContact.get(hop.canonical()))
                        .filter(flow -> flow.connection == null || flow.connection.isActive())
                        .filter(flow -> flow.isSecure() || !hop.scheme().equals("sips"));
    }
}
