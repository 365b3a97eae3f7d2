package org.mcptt.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.sip.SipUri;

/** The relay, over real sockets. A packet that must not arrive is followed by one that must, which then comes first. */
@Tag("sockets")
class RelayTest implements MediaRelay.Listener {
    private static final SessionIdentity CALL = SessionIdentity.at(SipUri.parse("sip:c@example.org"), "call");
    /** Sequence number, timestamp and SSRC. */
    private static final String HEADER = "0102" + "00000140" + "cafebabe";
    /** One comfort noise frame of 40 bits, in each format (RFC 4867 clauses 4.3 and 4.4). */
    private static final String ALIGNED = "f04c" + "ff00ff00ff";

    private static final String EFFICIENT = "f4ffc03fc03fc0";
    private static final String SPEECH = "8060" + HEADER + ALIGNED;
    private static final String LATER_SPEECH = SPEECH.replace("80600102", "80600103");

    private final NettyRelay relay = new NettyRelay();
    private final List<Station> stations = new ArrayList<>();
    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    private Station talker;
    private Station listener;

    @BeforeEach
    void call() throws IOException {
        relay.configure(Map.of());
        relay.deliverTo(this);
        talker = join("talker", "127.0.0.1", 96, true);
        listener = join("listener", "127.0.0.1", 96, true);
        giveFloorTo(talker);
    }

    @AfterEach
    void stop() {
        stations.forEach(station -> relay.close(station.leg));
        await().until(() -> relay.readings().get("mcptt_media_legs") == 0);
        relay.stop();
        stations.forEach(Station::close);
    }

    @Override
    public void onFloorMessage(LegId leg, FloorMessage message) {
        events.add(leg + " " + message.type());
    }

    @Override
    public void onCallControl(LegId session, CallControlMessage message) {
        events.add(session + " " + message);
    }

    @Override
    public void onVoice(LegId leg) {
        events.add(leg + " voice");
    }

    private String nextEvent() throws InterruptedException {
        return events.poll(5, TimeUnit.SECONDS);
    }

    private Station station(String name, String address) throws IOException {
        stations.add(new Station(name, address));
        return stations.get(stations.size() - 1);
    }

    private Station join(String name, String address, int payloadType, boolean octetAligned) throws IOException {
        Station station = station(name, address);
        station.server = relay.open(station.leg, CALL, Optional.of(station.voice.getLocalAddress()))
                .orElseThrow();
        connect(station, station.describe(payloadType, octetAligned, true, Optional.of(7L)), false);
        return station;
    }

    /** Other sockets that aim at a station's leg: a stranger, or the station itself as a NAT shows it. */
    private Station aimedAt(Station target, String address) throws IOException {
        Station other = station("none", address);
        other.server = target.server;
        return other;
    }

    private void connect(Station station, RemoteMedia peer, boolean opaque) throws IOException {
        relay.connect(station.leg, peer, opaque);
        settle(station);
    }

    private void giveFloorTo(Station station) throws IOException {
        relay.relay(CALL, Optional.of(station.leg));
        settle(station);
    }

    /** Orders take effect in turn, so once this message is out the earlier ones are in force. */
    private void settle(Station station) throws IOException {
        relay.send(station.leg, FloorMessage.of(FloorMessage.Type.IDLE));
        assertThat(Station.receive(station.floor)).startsWith("85cc0002");
    }

    private void assertDropped(String reason, long count) {
        await().until(() -> relay.readings().get("mcptt_media_dropped_total{reason=\"" + reason + "\"}") == count);
    }

    @Test
    void eachListenerGetsItsOwnPayloadTypeAndFormatWithTheTalkersHeader() throws IOException {
        Station efficient = join("efficient", "127.0.0.1", 101, false);
        Station otherType = join("other", "127.0.0.1", 127, true);

        talker.sendVoice("80e0" + HEADER + ALIGNED);

        assertThat(Station.receive(listener.voice)).isEqualTo("80e0" + HEADER + ALIGNED);
        assertThat(Station.receive(efficient.voice)).isEqualTo("80e5" + HEADER + EFFICIENT);
        assertThat(Station.receive(otherType.voice)).isEqualTo("80ff" + HEADER + ALIGNED);
        giveFloorTo(efficient);
        efficient.sendVoice("b165" + HEADER + "00000009" + "bede0001aabbccdd" + EFFICIENT + "0002");
        assertThat(Station.receive(talker.voice))
                .as("it never heard itself")
                .isEqualTo("9160" + HEADER + "00000009" + "bede0001aabbccdd" + ALIGNED);
    }

    @Test
    void onlyTheTalkerIsHeardAndFloorControlLearnsOfBoth() throws IOException, InterruptedException {
        Station third = join("third", "127.0.0.1", 96, true);
        assertThat(relay.silence(talker.leg)).isEmpty();

        third.sendVoice(SPEECH);
        assertThat(nextEvent()).isEqualTo("third voice");
        talker.sendVoice(LATER_SPEECH);
        talker.sendVoice(LATER_SPEECH);
        assertThat(List.of(Station.receive(listener.voice), Station.receive(listener.voice)))
                .containsOnly(LATER_SPEECH);
        talker.press(1);

        assertThat(List.of(nextEvent(), nextEvent())).containsExactly("talker voice", "talker REQUEST");
        assertThat(relay.silence(talker.leg)).isPresent();
        assertDropped("no-floor", 1);
    }

    @Test
    void aPayloadThatCannotBeRepackedGoesOnlyToThoseOfItsFormat() throws IOException {
        Station efficient = join("efficient", "127.0.0.1", 96, false);

        talker.sendVoice(SPEECH + "00");
        talker.sendVoice(SPEECH);

        assertThat(Station.receive(efficient.voice)).isEqualTo("8060" + HEADER + EFFICIENT);
        assertDropped("malformed", 1);
    }

    @Test
    void protectedVoicePassesUntouched() throws IOException {
        Station efficient = join("efficient", "127.0.0.1", 101, false);
        connect(talker, talker.describe(96, true, true, Optional.empty()), true);
        String encrypted = "a060" + HEADER + "0123456789abcdef0123456789abcdefff";

        talker.sendVoice(encrypted);

        assertThat(Station.receive(efficient.voice)).isEqualTo(encrypted);
    }

    @Test
    void keepAlivesGoNowhereAndOnlyTheTalkersReportsGoOn() throws IOException {
        Station third = join("third", "127.0.0.1", 96, true);
        String senderReport = "80c80006cafebabe" + "00".repeat(20);
        for (String keepAlive :
                List.of("", "8060" + HEADER, "8014" + HEADER + "00", "000100002112a442" + "00".repeat(12))) {
            talker.sendVoice(keepAlive);
        }
        third.sendControl("80c9000100000003");

        talker.sendVoice(senderReport);
        talker.sendControl(senderReport);
        talker.sendVoice(SPEECH);

        assertThat(Station.receive(listener.voice)).isEqualTo(SPEECH);
        assertThat(List.of(Station.receive(listener.control), Station.receive(listener.control)))
                .containsOnly(senderReport);
        assertThat(relay.readings().get("mcptt_media_keepalives_total")).isGreaterThanOrEqualTo(3);
    }

    @Test
    void holdStopsVoiceAndANewAddressGetsIt() throws IOException {
        Station witness = join("witness", "127.0.0.1", 96, true);
        connect(listener, listener.describe(96, true, false, Optional.empty()), false);
        talker.sendVoice(SPEECH);
        Station.receive(witness.voice);
        connect(listener, listener.describe(96, true, true, Optional.empty()), false);
        talker.sendVoice(LATER_SPEECH);
        assertThat(Station.receive(listener.voice)).isEqualTo(LATER_SPEECH);

        Station moved = station("listener", "127.0.0.3");
        connect(moved, moved.describe(96, true, true, Optional.empty()), false);
        talker.sendVoice(SPEECH);

        assertThat(Station.receive(moved.voice)).isEqualTo(SPEECH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "127.0.0.2"})
    void aStrangerIsDroppedAndCountedEvenIfFirstAndOnTheRadiosHost(String address)
            throws IOException, InterruptedException {
        Station stranger = aimedAt(talker, address);

        stranger.press(12_345);
        stranger.sendVoice(SPEECH);
        stranger.sendControl("80c9000100000003");
        assertDropped("stranger", 3);
        talker.sendVoice(LATER_SPEECH);

        assertThat(Station.receive(listener.voice)).isEqualTo(LATER_SPEECH);
        assertThat(nextEvent()).isEqualTo("talker voice");
        settle(talker);
    }

    @Test
    void aRadioBehindANatIsFollowedByTheSsrcThatOnlyItWasGiven() throws IOException {
        for (String mapping : List.of("127.0.0.2", "127.0.0.3", "127.0.0.4")) {
            Station nat = aimedAt(listener, mapping);
            nat.press(listener.server.floorSsrc());
            await().until(() -> events.remove("listener REQUEST"));
            long keepAlives = relay.readings().get("mcptt_media_keepalives_total");
            nat.sendVoice("8060" + HEADER);
            await().until(() -> relay.readings().get("mcptt_media_keepalives_total") > keepAlives);
            relay.connect(listener.leg, listener.describe(96, true, true, Optional.of(7L)), false);
            relay.send(listener.leg, FloorMessage.of(FloorMessage.Type.IDLE));

            assertThat(Station.receive(nat.floor))
                    .as("with the radio's SSRC, and after a refresh")
                    .isEqualTo("85cc0002000000074d435054");
            talker.sendVoice(SPEECH);
            assertThat(Station.receive(nat.voice)).isEqualTo(SPEECH);
        }
    }

    @Test
    void aFloodOfFloorMessagesIsCutShort() throws IOException {
        for (int i = 0; i < 150; i++) {
            talker.press(1);
        }

        await().until(() -> events.size() + relay.readings().get("mcptt_media_dropped_total{reason=\"rate\"}") == 150);
        assertThat(events).hasSizeLessThan(150);
    }

    /** In a cluster the relay may send to its own ports, so a talker and a listener can be aimed at each other. */
    @Test
    void aLoopThroughTheRelayDiesOut() throws IOException {
        InetAddress host = InetAddress.getLoopbackAddress();
        RemoteMedia honest = talker.describe(96, true, true, Optional.empty());
        Function<Station, RemoteMedia> portsOf = other -> new RemoteMedia(
                new InetSocketAddress(host, other.server.voicePort()),
                honest.control(),
                honest.floor(),
                honest.format(),
                true,
                Optional.empty());
        relay.configure(Map.of("cluster.members", "192.0.2.1"));
        assertThat(relay.mayReach(portsOf.apply(talker))).isTrue();
        relay.relayEveryone(CALL);
        Station seed = join("seed", "127.0.0.1", 96, true);
        relay.connect(talker.leg, portsOf.apply(listener), false);
        relay.connect(listener.leg, portsOf.apply(talker), false);
        await().until(() -> {
            seed.sendVoice(SPEECH);
            return relay.readings().get("mcptt_media_dropped_total{reason=\"rate\"}") > 0;
        });
        AtomicLong relayed = new AtomicLong();
        await().until(() -> relayed.getAndSet(relay.readings().get("mcptt_voice_packets_total")) == relayed.get());
    }

    @Test
    void oneCallMayHaveLegsOfBothFamilies() throws IOException {
        assumeTrue(
                NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null,
                "this host has no IPv6 loopback");
        relay.configure(Map.of("media.address", "127.0.0.1, [::1]"));
        Station six = join("six", "::1", 96, true);

        talker.sendVoice(SPEECH);
        assertThat(Station.receive(six.voice)).isEqualTo(SPEECH);
        giveFloorTo(six);
        six.sendVoice(LATER_SPEECH);

        assertThat(Station.receive(talker.voice)).isEqualTo(LATER_SPEECH);
    }

    @Test
    void portsThatAreTakenArePassedOverAndWhenNoneAreLeftNoLegOpens() throws IOException {
        relay.configure(Map.of("media.ports", "30001-30013"));
        try (DatagramSocket squatter = new DatagramSocket(30_008, InetAddress.getLoopbackAddress())) {
            Station first = join("first", "127.0.0.1", 96, true);
            assertThat(List.of(
                            first.server.voicePort(),
                            join("second", "127.0.0.1", 96, true).server.voicePort()))
                    .containsExactlyInAnyOrder(30_002, 30_010)
                    .doesNotContain(squatter.getLocalPort() - 2);
            assertThat(relay.open(new LegId("third"), CALL, Optional.empty())).isEmpty();

            relay.close(first.leg);

            await().until(() -> relay.open(first.leg, CALL, Optional.empty()).isPresent());
        }
    }

    /** These addresses are only asked about. Nothing is sent to them. */
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, 40000, true",
        "127.0.0.2, 20000, true",
        "192.0.2.9, 20000, true",
        "0.0.0.0, 9, true",
        "127.0.0.1, 20000, false",
        "127.0.0.1, 29999, false",
        "127.0.0.1, 5060, false",
        "203.0.113.1, 40000, false",
        "224.0.0.1, 40000, false",
        "::1, 40000, false"
    })
    void anSdpCannotAimTheRelayAtTheServerOrOutsideItsNetworks(String address, int port, boolean allowed)
            throws IOException {
        relay.configure(Map.of("media.networks", "127.0.0.0/8, 192.0.2.0/24, 224.0.0.0/4, ::/0"));
        InetSocketAddress target = new InetSocketAddress(InetAddress.getByName(address), port);
        RemoteMedia good = talker.describe(96, true, true, Optional.empty());

        assertThat(Stream.of(
                                new RemoteMedia(
                                        target, good.control(), good.floor(), good.format(), true, good.floorSsrc()),
                                new RemoteMedia(
                                        good.voice(), target, good.floor(), good.format(), true, good.floorSsrc()),
                                new RemoteMedia(
                                        good.voice(),
                                        good.control(),
                                        Optional.of(target),
                                        good.format(),
                                        true,
                                        good.floorSsrc()))
                        .map(relay::mayReach))
                .containsOnly(allowed);
    }

    @Test
    void aRelayThatFacesTheNetworkSendsNothingToLoopback() {
        relay.configure(Map.of("media.advertised", "192.0.2.1"));

        assertThat(relay.mayReach(talker.describe(96, true, true, Optional.empty())))
                .isFalse();
    }

    @Test
    void voiceAllocatesNothingForEachListener() throws IOException {
        int listeners = 200;
        int packets = 200;
        Station sink = station("sink", "127.0.0.1");
        for (int i = 0; i < listeners; i++) {
            Station leg = station("leg" + i, "127.0.0.1");
            leg.close();
            relay.open(leg.leg, CALL, Optional.empty());
            relay.connect(leg.leg, sink.describe(96 + i % 20, i % 2 == 0, true, Optional.empty()), false);
        }
        settle(talker);
        allocatedWhileRelaying(10);

        assertThat(allocatedWhileRelaying(packets) / packets)
                .as("bytes for each packet; the smallest object for each listener would be 3,200")
                .isLessThan(1600);
        assertThat(relay.readings().get("mcptt_voice_packets_total"))
                .isGreaterThanOrEqualTo((long) listeners * packets);
    }

    private long allocatedWhileRelaying(int packets) throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] media = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("mcptt-media"))
                .mapToLong(Thread::getId)
                .toArray();
        assertThat(media).isNotEmpty();
        long before = Arrays.stream(threads.getThreadAllocatedBytes(media)).sum();
        for (int i = 0; i < packets; i++) {
            talker.sendVoice(SPEECH);
            Station.receive(listener.voice);
        }
        settle(talker);
        return Arrays.stream(threads.getThreadAllocatedBytes(media)).sum() - before;
    }
}
