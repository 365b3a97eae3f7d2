package org.mcptt.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    private boolean trusting = true;
    private final Sources sources = new Sources(address -> true, () -> trusting, () -> now);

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

        voice(NAT, 2000, VOICE_SSRC);
        assertThat(sources.streams().voice().address()).as("after a straggler").isEqualTo(at(NAT, 3000));
        pause();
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

    @Test
    void aFirstPacketProvesNothingOnceTheRadioIsHeardOrIfTheOperatorSaysSo() {
        describe(true);
        trusting = false;
        assertThat(floor(HOME, 3002, 5)).isFalse();

        trusting = true;
        voice(HOME, 1000, VOICE_SSRC);
        assertThat(floor(HOME, 3002, 5)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"10.0.0.7, 198.51.100.1, true", "100.64.0.7, 198.51.100.1, true", "10.0.0.7, 10.0.0.8, false"})
    void aRadioThatGivesItsPrivateAddressIsFoundOutsideThatNetwork(String given, String source, boolean found) {
        sources.describe(new RemoteMedia(
                at(given, 1000),
                at(given, 1001),
                Optional.of(at(given, 1002)),
                new VoiceFormat(96, true, false),
                true,
                Optional.empty()));

        assertThat(List.of(floor(source, 2002, FLOOR_SSRC), voice(source, 2000, VOICE_SSRC)))
                .containsOnly(found);
        assertThat(floor(ELSEWHERE, 2002, 5)).isEqualTo(!found);
    }

    @Test
    void aKeepAliveMovesTheVoiceAfterFloorControlHasMoved() {
        describe(true);
        voice(HOME, 1000, VOICE_SSRC);
        pause();
        assertThat(voice(HOME, 2000, -1)).isFalse();

        floor(HOME, 2002, sources.secretSsrc);
        assertThat(voice(HOME, 2000, -1)).isTrue();
        pause();
        assertThat(voice(HOME, 3000, -1)).isFalse();
    }

    @Test
    void voiceFromAnotherAddressOfAPoolIsFoundAtTheSecondPress() {
        describe(true);
        floor(NAT, 2002, sources.secretSsrc);
        List<Boolean> heard = new ArrayList<>();
        for (int press = 0; press < 2; press++) {
            sources.setTalking(true);
            heard.add(voice(ELSEWHERE, 2000, VOICE_SSRC));
            sources.setTalking(false);
        }

        assertThat(heard).containsExactly(false, true);
    }

    @Test
    void aHoldWithoutAnAddressKeepsWhatWasLearnt() {
        describe(true);
        floor(NAT, 2002, sources.secretSsrc);
        voice(NAT, 2000, VOICE_SSRC);
        sources.describe(new RemoteMedia(
                at("0.0.0.0", 1000),
                at("0.0.0.0", 1001),
                Optional.of(at("0.0.0.0", 1002)),
                new VoiceFormat(96, true, false),
                false,
                Optional.empty()));
        describe(true);

        assertThat(List.of(
                        sources.streams().voice().address(),
                        sources.streams().floor().address()))
                .containsExactly(at(NAT, 2000), at(NAT, 2002));
    }

    @Test
    void aFullDuplexRadioMayChangeItsSsrcWithItsPort() {
        describe(false);
        voice(HOME, 1000, VOICE_SSRC);
        pause();

        assertThat(IntStream.range(0, 60).filter(packet -> voice(HOME, 2000, 5)))
                .hasSize(11);
    }
}
