package org.mcptt.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.packet.AmrWb;
import org.mcptt.toolkit.packet.CallControlCodec;
import org.mcptt.toolkit.packet.FloorCodec;
import org.mcptt.toolkit.packet.Rtp;
import org.mcptt.toolkit.sdp.Speech;
import org.mcptt.toolkit.socket.UdpSocket;

/** A radio's voice and floor sockets for one call. It is used on the fleet's thread only. */
final class RadioMedia {
    private static final int MAX_PACKET = 2048;

    final LocalMedia local;
    final FloorButton button;
    volatile Consumer<SpeechFrame> listener = frame -> {};

    Consumer<CallControlMessage> callControl = message -> {};

    private final Fleet fleet;
    private final UdpSocket voice;
    private final UdpSocket floor;
    private final long ssrc = Tokens.ssrc();
    private @Nullable RemoteMedia server;
    private int frames;

    RadioMedia(Fleet fleet) {
        this.fleet = fleet;
        InetAddress address = fleet.settings.local().getAddress();
        try {
            voice = UdpSocket.bind(new InetSocketAddress(address, 0));
            floor = UdpSocket.bind(new InetSocketAddress(address, 0));
        } catch (IOException noPorts) {
            throw new UncheckedIOException(noPorts);
        }
        local = new LocalMedia(
                Addresses.digits(address),
                voice.address().getPort(),
                floor.address().getPort(),
                Tokens.ssrc());
        button = new FloorButton(fleet.loop, ssrc, this::send);
    }

    /** Reading starts here, so a floor message that overtook the SIP answer is waiting in the socket. */
    void connect(Speech description) {
        boolean first = server == null;
        server = description.peer();
        if (first) {
            floor.read(fleet.loop, MAX_PACKET, (packet, source) -> {
                show(WireTap.Kind.FLOOR, source, floor.address(), packet);
                CallControlCodec.decode(packet).forEach(control -> callControl.accept(control.message()));
                FloorCodec.decode(packet).forEach(button::receive);
            });
            voice.read(fleet.loop, MAX_PACKET, this::hear);
        }
    }

    private void send(FloorMessage message) {
        sendControl(source -> FloorCodec.encode(message.withSsrc(source)));
    }

    void send(CallControlMessage message) {
        sendControl(source -> CallControlCodec.encode(message, source));
    }

    private void sendControl(Function<Long, byte[]> withSsrc) {
        RemoteMedia peer = server;
        if (peer != null) {
            peer.floor()
                    .ifPresent(to -> send(
                            WireTap.Kind.FLOOR,
                            floor,
                            ByteBuffer.wrap(withSsrc.apply(peer.floorSsrc().orElse(ssrc))),
                            to));
        }
    }

    void say(SpeechFrame frame) {
        RemoteMedia peer = server;
        if (peer == null) {
            return;
        }
        ByteBuffer payload = frame.toPayload();
        ByteBuffer packet = ByteBuffer.allocate(Rtp.HEADER_BYTES + payload.limit())
                .put((byte) 0x80)
                .put((byte) peer.format().payloadType())
                .putShort((short) frames)
                .putInt(frames * AmrWb.SAMPLES_PER_FRAME)
                .putInt((int) ssrc);
        frames++;
        if (peer.format().octetAligned()) {
            packet.put(payload);
        } else {
            AmrWb.repack(payload, 0, payload.limit(), true, packet);
        }
        send(WireTap.Kind.VOICE, voice, packet.flip(), peer.voice());
    }

    /** Repacking also checks that a payload is complete, so it is done even for an octet-aligned one. */
    private void hear(ByteBuffer packet, InetSocketAddress source) {
        show(WireTap.Kind.VOICE, source, voice.address(), packet);
        VoiceFormat format = requireNonNull(server).format();
        if (!Rtp.isRtp(packet) || Rtp.payloadType(packet) != format.payloadType()) {
            return;
        }
        int start = Rtp.payloadStart(packet);
        int end = Rtp.payloadEnd(packet);
        ByteBuffer other = ByteBuffer.allocate(2 * packet.limit());
        if (AmrWb.repack(packet, start, end, format.octetAligned(), other)) {
            SpeechFrame.allIn(format.octetAligned() ? packet.slice(start, end - start) : other.flip())
                    .forEach(listener);
        }
    }

    private void send(WireTap.Kind kind, UdpSocket socket, ByteBuffer packet, InetSocketAddress to) {
        show(kind, socket.address(), to, packet);
        socket.send(packet, to);
    }

    private void show(WireTap.Kind kind, InetSocketAddress from, InetSocketAddress to, ByteBuffer packet) {
        byte[] bytes = new byte[packet.limit()];
        packet.get(0, bytes);
        fleet.tap.saw(kind, from, to, bytes);
    }

    void close() {
        button.abandon();
        server = null;
        voice.close();
        floor.close();
    }
}
