package org.mcptt.client;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.body.UnsupportedBodyException;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.transport.SipListener;
import org.mcptt.api.transport.SipTransports;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.socket.EventLoops;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Radios behind one SIP address and one thread. The fleet asserts its radios' identities as an IMS core would, so
 * the server must trust its address. Listeners and futures run on the fleet's thread, and must not block.
 */
public final class Fleet implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Fleet.class);

    final ClientSettings settings;
    final WireTap tap;
    final EventLoop loop;
    final SipTransports.Opened transport;
    final Map<LegId, RadioAgent> owners = new HashMap<>();

    private final EventLoopGroup loops;
    private final BodyCodec codec;
    private final Map<String, Radio> radios = new ConcurrentHashMap<>();

    public Fleet(ClientSettings settings, SipTransports transports, BodyCodec codec, WireTap tap) {
        this.settings = settings;
        this.codec = codec;
        this.tap = tap;
        transport = transports.open(
                Map.of(
                        "sip.listen",
                        "udp:" + hostAndPort() + ",tcp:" + hostAndPort(),
                        "sip.trusted",
                        "0.0.0.0/0,::/0",
                        "sip.max-message-bytes",
                        4 << 20),
                tap);
        loops = EventLoops.start("mcptt-fleet", 1);
        loop = loops.next();
        transport.deliverTo(new Arrivals());
    }

    String hostAndPort() {
        return Addresses.host(settings.local().getAddress())
                + ':'
                + settings.local().getPort();
    }

    /** Adds a radio. Requests are matched to it by the user part of its public identity, so that must be unique. */
    public Radio add(McpttId user, PublicIdentity identity) {
        Radio radio = new Radio(this, user, identity);
        if (radios.putIfAbsent(identity.sipUri().user(), radio) != null) {
            throw new IllegalArgumentException("the fleet has " + identity + " already");
        }
        return radio;
    }

    Body encoded(Body body) {
        return body.isEmpty() ? body : Body.of(codec.encode(body));
    }

    private Body decoded(SipMessage message) {
        return message.body().find(RawPart.class).map(codec::decode).orElse(Body.EMPTY);
    }

    private final class Arrivals implements SipListener {
        @Override
        public void onRequest(String transaction, SipRequest raw) {
            EventLoops.run(loop, () -> {
                try {
                    take(new Hop(transaction, false), raw.withBody(decoded(raw)));
                } catch (MalformedException | UnsupportedBodyException unreadable) {
                    refuse(transaction, raw, unreadable instanceof MalformedException ? 400 : 415);
                }
            });
        }

        private void take(Hop hop, SipRequest request) {
            Optional<LegId> leg = UserAgent.legOf(request);
            Optional<RadioAgent> agent = leg.isPresent()
                    ? leg.map(owners::get)
                    : Optional.ofNullable(radios.get(request.uri().user())).map(radio -> radio.agent);
            agent.ifPresentOrElse(
                    found -> found.onRequest(hop, request),
                    () -> refuse(hop.transaction(), request, leg.isPresent() ? 481 : 480));
        }

        private void refuse(String transaction, SipRequest request, int status) {
            if (!request.is("ACK")) {
                transport.respond(transaction, SipResponse.of(status).answering(request, transaction));
            }
        }

        @Override
        public void onCancel(String transaction, SipRequest invite) {
            EventLoops.run(
                    loop,
                    () -> Optional.ofNullable(owners.get(new LegId(transaction)))
                            .ifPresent(agent -> agent.run(() -> agent.dialogs.onCancel(transaction, invite))));
        }

        @Override
        public void onResponse(SipResponse raw) {
            EventLoops.run(loop, () -> {
                try {
                    SipResponse response = raw.withBody(decoded(raw));
                    UserAgent.legOf(response)
                            .map(owners::get)
                            .ifPresentOrElse(
                                    agent -> agent.run(() -> agent.dialogs.onResponse(response, false)),
                                    () -> UserAgent.hangUpOn(response, Tokens::next, transport::send));
                } catch (MalformedException | UnsupportedBodyException unreadable) {
                    LOG.warn("A {} response was dropped: {}", raw.status(), unreadable.getMessage());
                }
            });
        }
    }

    /** Switches every radio off at once, without telling the server. */
    @Override
    public void close() {
        EventLoops.stop(loops);
        transport.close();
    }
}
