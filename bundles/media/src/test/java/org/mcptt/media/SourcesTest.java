package org.mcptt.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.toolkit.net.Addresses;

/** The rule by which a leg follows its radio through a NAT, and no stranger. Nothing is sent. */
class SourcesTest {
    private static final String HOME = "192.0.2.1";
    private static final String NAT = "198.51.100.1";
    private static final String ELSEWHERE = "203.0.113.1";
    private static final long FLOOR_SSRC = 11;
    private static final long VOICE_SSRC = 22;

    private long now;
    private final Sources sources = new Sources(address -> true, () -> now);

    private static InetSocketAddress at(String host, int port) {
        return new InetSocketAddress(Addresses.required(host), port);
    }

    private void describe(boolean floorControl) {
        sources.describe(new RemoteMedia(
                at(HOME, 1000),
                at(HOME, 1001),
                Optional.of(at(HOME, 1002)).filter(floor -> floorControl),
                new VoiceFormat(96, true, false),
                true,
                Optional.empty()));
    }

    private void pause() {
        now += TimeUnit.SECONDS.toNanos(1);
    }

    private boolean floor(String host, int port, long ssrc) {
        return sources.takesFloor(at(host, port), Optional.of(ssrc));
    }

    private boolean voice(String host, int port, long ssrc) {
        return sources.takesVoice(at(host, port), ssrc);
    }

    @Test
    void everyNewMappingIsFollowed() {
        describe(true);
        for (int port = 2000; port < 2100; port += 10) {
            String host = port % 30 == 0 ? ELSEWHERE : NAT;
            pause();
            assertThat(floor(host, port, sources.secretSsrc)).isTrue();
            assertThat(voice(host, port + 1, VOICE_SSRC)).isTrue();
            assertThat(sources.takesControl(at(host, port + 2), VOICE_SSRC)).isTrue();
            assertThat(sources.streams().voice().address()).isEqualTo(at(host, port + 1));
        }
    }

    @Test
    void anOlderRadioIsFollowedOnItsOwnHostOnly() {
        describe(true);
        assertThat(floor(NAT, 2000, FLOOR_SSRC)).isFalse();
        assertThat(floor(HOME, 2000, FLOOR_SSRC)).isTrue();
        assertThat(floor(HOME, 2010, FLOOR_SSRC + 1)).isFalse();
        assertThat(floor(HOME, 2010, FLOOR_SSRC)).isTrue();
        assertThat(floor(NAT, 2010, FLOOR_SSRC)).isFalse();
    }

    @Test
    void aListenerWhoKnowsTheVoicesSsrcCannotTakeTheLeg() {
        describe(true);
        floor(HOME, 1002, sources.secretSsrc);
        voice(HOME, 1000, VOICE_SSRC);
        assertThat(voice(HOME, 3000, VOICE_SSRC))
                .as("while the radio is sending")
                .isFalse();
        pause();

        assertThat(List.of(
                        floor(ELSEWHERE, 3002, VOICE_SSRC),
                        floor(HOME, 3002, VOICE_SSRC),
                        voice(ELSEWHERE, 3000, VOICE_SSRC)))
                .containsOnly(false);
        assertThat(sources.shownFor(sources.secretSsrc, 0)).isEqualTo(VOICE_SSRC);
    }

    @Test
    void aSecretThatTheRadioHasShownInItsVoiceCountsOnlyFromItsHost() {
        describe(true);
        voice(HOME, 1000, sources.secretSsrc);

        assertThat(floor(ELSEWHERE, 3002, sources.secretSsrc)).isFalse();
        assertThat(floor(HOME, 3002, sources.secretSsrc)).isTrue();
    }

    @Test
    void aRadioThatChangesItsSsrcWithItsMappingIsFoundAtTheSecondPress() {
        describe(true);
        floor(HOME, 1002, FLOOR_SSRC);
        voice(HOME, 1000, VOICE_SSRC);
        List<Boolean> heard = new ArrayList<>();
        for (int press = 1; press <= 3; press++) {
            pause();
            sources.setTalking(true);
            heard.add(voice(HOME, 3000, VOICE_SSRC + press));
            sources.setTalking(false);
        }

        assertThat(heard).containsExactly(false, true, true);
    }

    @Test
    void theRadiosOwnAddressTakesTheLegBack() {
        describe(true);
        floor(NAT, 2002, sources.secretSsrc);
        voice(NAT, 2000, VOICE_SSRC);
        pause();
        assertThat(voice(NAT, 3000, VOICE_SSRC)).isTrue();

        assertThat(voice(NAT, 2000, VOICE_SSRC)).isTrue();
        assertThat(voice(NAT, 3000, VOICE_SSRC + 1)).isFalse();
        assertThat(voice(HOME, 1000, 0)).isTrue();
    }

    @Test
    void aLegWithoutFloorControlIsFollowedByItsVoice() {
        describe(false);
        assertThat(IntStream.range(0, 9).mapToObj(packet -> voice(ELSEWHERE, 3000, 5)))
                .containsOnly(false);
        assertThat(IntStream.range(0, 5).mapToObj(packet -> voice(HOME, 2000, VOICE_SSRC)))
                .containsExactly(false, false, false, false, true);
        pause();

        assertThat(voice(NAT, 4000, 5)).isFalse();
        assertThat(voice(NAT, 4000, VOICE_SSRC)).isTrue();
    }
}
