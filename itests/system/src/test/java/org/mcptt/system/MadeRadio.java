package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.system.TextRadio.found;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The media of a radio of some make. It does what its offers and answers oblige it to, and nothing more. */
final class MadeRadio implements AutoCloseable {
    final String name;
    final Make make;
    private final DatagramSocket voice;
    private final DatagramSocket floor;

    /** The payload types that it has given, and whether each is octet-aligned. */
    private volatile Map<Integer, Boolean> taken = Map.of();

    /** The same of earlier descriptions too, since packets may be on their way (RFC 3264 clause 8.3.2). */
    private final Map<Integer, Boolean> everTaken = new ConcurrentHashMap<>();

    private volatile String theirs = "";
    private volatile boolean floorFirst;
    private int version;
    private int modeAsked = AmrPayload.NO_REQUEST;
    private short sequence;

    MadeRadio(String name, Make make) throws IOException {
        this.name = name;
        this.make = make;
        voice = new DatagramSocket(0, InetAddress.getByName(make.address()));
        floor = new DatagramSocket(0, InetAddress.getByName(make.address()));
        floor.setSoTimeout(5000);
        floorFirst = make.has(6);
    }

    /** The way of holding is a direction, "0.0.0.0", "port 0", or nothing. */
    String offer(String hold) {
        taken = taken.isEmpty() ? make.offered() : taken;
        return described(true, hold);
    }

    void answered(String answer) {
        theirs = answer;
    }

    /** Nothing if the offer is of no use to this radio. */
    Optional<String> answer(String offer) {
        Optional<Map.Entry<Integer, Boolean>> chosen = usableIn(offer).findFirst();
        if (chosen.isEmpty() || found("c=IN IP(.)", offer).equals("6") != make.ipv6()) {
            return Optional.empty();
        }
        theirs = offer;
        floorFirst = offer.indexOf("m=application") < offer.indexOf("m=audio");
        int type = make.renumbers() && taken.isEmpty() && !offer.contains("rtpmap:" + make.firstType())
                ? make.firstType()
                : chosen.get().getKey();
        taken = Map.of(type, chosen.get().getValue());
        return Optional.of(described(false, ""));
    }

    private Stream<Map.Entry<Integer, Boolean>> usableIn(String sdp) {
        return Stream.of(found("m=audio \\d+ RTP/AVP (.*)", sdp).split(" ", -1))
                .filter(type -> Pattern.compile("(?i)rtpmap:" + type + " AMR-WB/16000")
                        .matcher(sdp)
                        .find())
                .map(type -> Map.entry(
                        Integer.parseInt(type), parametersOf(type, sdp).contains("octet-align=1")))
                .filter(format -> make.formats().contains(format.getValue()));
    }

    private static String parametersOf(Object type, String sdp) {
        return optional("a=fmtp:" + type + " (.*)", sdp).orElse("");
    }

    private static Optional<String> optional(String regex, String text) {
        return Pattern.compile(regex).matcher(text).results().findFirst().map(match -> match.group(1));
    }

    private synchronized String described(boolean offer, String hold) {
        everTaken.putAll(taken);
        String own = "IN IP" + (make.ipv6() ? "6 " : "4 ") + make.address();
        String connection =
                "c=" + (hold.equals("0.0.0.0") ? own.replace(make.address(), make.ipv6() ? "::" : hold) : own) + '\n';
        String each = make.has(7) ? connection : "";
        String direction = hold.matches("[a-z]+") ? "a=" + hold + '\n' : make.has(8) ? "a=sendrecv\n" : "";
        String audio = "m=audio " + (hold.equals("port 0") ? 0 : voice.getLocalPort()) + " RTP/AVP "
                + make.codecs(taken, offer).replaceFirst("\n", "\ni=speech\n" + each) + direction;
        String control =
                "m=application " + floor.getLocalPort() + " udp MCPTT\n" + each + "a=fmtp:MCPTT mc_priority=1\n";
        return ("v=0\no=- 7 " + ++version + ' ' + own + "\ns=-\n" + (make.has(7) ? "" : connection) + "t=0 0\n"
                        + (floorFirst ? control + audio : audio + control))
                .replace("\n", make.has(9) ? "\n" : "\r\n");
    }

    private void send(DatagramSocket from, byte[] bytes, String media) throws IOException {
        from.send(new DatagramPacket(
                bytes,
                bytes.length,
                InetAddress.getByName(found("c=IN IP. (\\S+)", theirs)),
                Integer.parseInt(found("m=" + media + " (\\d+)", theirs))));
    }

    /** Repeats a floor message, as a radio does, until one of a subtype has come. */
    private void floorMessage(int subtype, int awaited) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .alias(name + " gets floor message " + awaited)
                .until(() -> {
                    send(
                            floor,
                            ByteBuffer.allocate(12)
                                    .putInt((0x80 | subtype) << 24 | 204 << 16 | 2)
                                    .putInt(floor.getLocalPort())
                                    .put("MCPT".getBytes(UTF_8))
                                    .array(),
                            "application");
                    Optional<byte[]> reply = next(floor, 200);
                    while (reply.filter(message -> (message[0] & 0x0F) != awaited)
                            .isPresent()) {
                        reply = next(floor, 200);
                    }
                    return reply.isPresent();
                });
    }

    private static Optional<byte[]> next(DatagramSocket socket, int millis) throws IOException {
        socket.setSoTimeout(millis);
        try {
            return Optional.of(BareRadio.receive(socket));
        } catch (SocketTimeoutException silence) {
            return Optional.empty();
        }
    }

    /** Takes the floor, and sends a few packets in the best mode that it has been left. */
    List<AmrPayload.Frame> talk(Random random) throws IOException {
        floorMessage(0, 1);
        for (Optional<byte[]> packet = next(voice, 20); packet.isPresent(); packet = next(voice, 1)) {
            read(packet.get());
        }
        Map.Entry<Integer, Boolean> format = usableIn(theirs)
                .filter(each -> taken.containsValue(each.getValue()))
                .findFirst()
                .orElseThrow();
        String allowed = optional("mode-set=([\\d,]+)", parametersOf(format.getKey(), theirs))
                .orElse("012345678");
        int mode = make.modes().stream()
                .filter(each -> each <= modeAsked && allowed.contains(each.toString()))
                .reduce(Math::max)
                .orElseThrow();
        int count = make.framesWithin(
                Integer.parseInt(optional("a=maxptime:(\\d+)", theirs).orElse("0")) / 20);
        List<AmrPayload.Frame> said = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            List<AmrPayload.Frame> frames = Stream.generate(() -> AmrPayload.Frame.of(mode, random))
                    .limit(count)
                    .toList();
            byte[] payload = new AmrPayload(AmrPayload.NO_REQUEST, frames).packed(format.getValue());
            send(
                    voice,
                    ByteBuffer.allocate(12 + payload.length)
                            .putShort((short) (0x8000 | format.getKey()))
                            .putShort(sequence++)
                            .putInt(320 * said.size())
                            .putInt(floor.getLocalPort())
                            .put(payload)
                            .array(),
                    "audio");
            said.addAll(frames);
        }
        return said;
    }

    void release() {
        floorMessage(4, 5);
    }

    private List<AmrPayload.Frame> read(byte[] packet) {
        assertThat(everTaken).as("the payload types that %s gave", name).containsKey(packet[1] & 0x7F);
        AmrPayload payload =
                AmrPayload.unpacked(Arrays.copyOfRange(packet, 12, packet.length), everTaken.get(packet[1] & 0x7F));
        assertThat(make.maxFrames() == 0 || payload.frames().size() <= make.maxFrames())
                .as("the packet is within maxptime")
                .isTrue();
        modeAsked = payload.modeRequest();
        return payload.frames().stream().filter(frame -> frame.mode() < 9).toList();
    }

    List<AmrPayload.Frame> hear(int frames) throws IOException {
        List<AmrPayload.Frame> heard = new ArrayList<>();
        while (heard.size() < frames) {
            heard.addAll(read(next(voice, 5000).orElseThrow(() -> new AssertionError(name + " hears nothing"))));
        }
        assertThat(heard)
                .extracting(AmrPayload.Frame::mode)
                .as("the modes that %s is sent", name)
                .isSubsetOf(make.modes());
        return heard;
    }

    @Override
    public void close() {
        voice.close();
        floor.close();
    }
}
