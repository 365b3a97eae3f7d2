package org.mcptt.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.toolkit.packet.AmrWb;
import org.mcptt.toolkit.packet.CallControlCodec;
import org.mcptt.toolkit.packet.FloorCodec;
import org.mcptt.toolkit.packet.Rtp;

/** No datagram may make a parser throw, and what is read must survive being written. */
class PacketsFuzzTest {
    @FuzzTest(maxDuration = "30s")
    void floor(byte[] datagram) {
        for (FloorMessage message : FloorCodec.decode(ByteBuffer.wrap(datagram))) {
            assertThat(FloorCodec.decode(ByteBuffer.wrap(FloorCodec.encode(message))))
                    .singleElement()
                    .extracting(FloorMessage::type, FloorMessage::ssrc)
                    .containsExactly(message.type(), message.ssrc());
        }
    }

    @FuzzTest(maxDuration = "30s")
    void callControl(byte[] datagram) {
        for (CallControlCodec.Packet packet : CallControlCodec.decode(ByteBuffer.wrap(datagram))) {
            assertThat(CallControlCodec.decode(
                            ByteBuffer.wrap(CallControlCodec.encode(packet.message(), packet.ssrc()))))
                    .singleElement()
                    .extracting(CallControlCodec.Packet::ssrc)
                    .isEqualTo(packet.ssrc());
        }
    }

    @FuzzTest(maxDuration = "30s")
    void rtp(byte[] datagram) {
        ByteBuffer packet = ByteBuffer.wrap(datagram);
        if (!Rtp.isRtcp(packet) && Rtp.isRtp(packet) && Rtp.payloadStart(packet) < Rtp.payloadEnd(packet)) {
            assertThat(Rtp.payloadStart(packet)).isGreaterThanOrEqualTo(12);
            assertThat(Rtp.payloadEnd(packet)).isLessThanOrEqualTo(datagram.length);
        }
    }

    @FuzzTest(maxDuration = "30s")
    void amrWb(byte[] payload) {
        for (boolean aligned : new boolean[] {true, false}) {
            repack(ByteBuffer.wrap(payload), aligned)
                    .ifPresent(other -> assertThat(repack(other, !aligned).flatMap(back -> repack(back, aligned)))
                            .contains(other));
        }
    }

    /** Into a buffer of the relay's size. */
    private static Optional<ByteBuffer> repack(ByteBuffer payload, boolean aligned) {
        ByteBuffer out = ByteBuffer.allocate(2048);
        return AmrWb.repack(payload, 0, payload.limit(), aligned, out) ? Optional.of(out.flip()) : Optional.empty();
    }
}
