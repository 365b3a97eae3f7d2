package org.mcptt.procedures;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;

/** What was acknowledged is stored, and what could not be stored was not acknowledged. */
class DurabilityTest extends Rig {
    private static final String NOT_STORED = "500 the store cannot be written";

    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.prearranged("fire", "", "ann", "bob");
        site.chat("yard", "ann", "bob");
        ann = subscriber("ann");
        bob = user("bob", "fire");
    }

    @Test
    void signInsSettingsAffiliationsAndTagsOutliveACrash() {
        configure("sip.outbound-proxy", "");
        ann.register("", 60);
        send(ann.settings("good-ann", "manual", Phone.FOREVER));
        String tag = ann.affiliate("fire").header("SIP-ETag");
        ann.chat("yard");

        crashAndRestartAfter(100);

        assertThat(engine.obstacles()).isEmpty();
        assertThat(ann.status()).isEqualTo("fire affiliated, yard affiliated");
        assertThat(bob.prearranged("fire").outcome()).isEqualTo("200");
        assertThat(ann.invitation().invitation.header("Answer-Mode")).isEqualTo("Manual");
        assertThat(send(ann.publish("presence", Phone.FOREVER).with("SIP-If-Match", tag))
                        .status())
                .isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({"30, 29, 200", "30, 30, 404", "100, 0, 404"})
    void aRegistrationKeepsItsDeadlineThroughACrash(int down, int later, int status) {
        ann.register("good-ann", 60);

        crashAndRestartAfter(down);
        seconds(later);

        assertThat(ann.chat("yard").opening.status()).isEqualTo(status);
    }

    @Test
    void theAnswerWaitsForTheStoreAndAnotherUsersFloorDoesNot() {
        Line talker = bob.chat("yard");
        store.slow = true;

        Exchange signIn = ann.signIn("ann");
        talker.press();
        seconds(1);

        assertThat(talker.floorMessages()).endsWith("DENY 3");
        assertThat(signIn.isAnswered()).isFalse();
        store.catchUp();
        time.settle();
        assertThat(signIn.outcome()).isEqualTo("200");
    }

    @Test
    void aFullDiskRefusesAndChangesNothing() {
        bob.affiliate("fire");
        store.full = true;

        assertThat(ann.signIn("ann").outcome()).isEqualTo(NOT_STORED);
        assertThat(ann.register("good-ann", 600).outcome()).isEqualTo(NOT_STORED);
        assertThat(bob.affiliate("yard").outcome()).isEqualTo(NOT_STORED);

        assertThat(ann.chat("yard").outcome()).startsWith("404 141");
        assertThat(bob.status()).isEqualTo("fire affiliated");
        store.full = false;
        assertThat(ann.signIn("ann").outcome()).isEqualTo("200");
    }

    @Test
    void aWriteThatLandsAfterItWasRefusedIsUndone() {
        store.slow = true;
        Exchange signIn = ann.signIn("ann");
        seconds(5);
        assertThat(signIn.outcome()).isEqualTo(NOT_STORED);

        store.catchUp();
        seconds(5);

        assertThat(store.kept).doesNotContainKey("user sip:ann@mcptt.example.org");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeadDiskLosesNoCallAndTheStoreCatchesUpLater(boolean full) {
        store.full = full;
        store.slow = !full;

        Line call = bob.chat("yard");
        seconds(0.2);
        assertThat(call.ack().outcome()).isEqualTo("200");

        store.full = false;
        store.catchUp();
        seconds(5);
        crashAndRestartAfter(1);
        assertThat(bob.status()).isEqualTo("fire affiliated, yard affiliated");
    }

    @Test
    void aRestartWithoutThePolicyTakesNothingAway() {
        ann.signIn("ann");
        ann.affiliate("yard");
        engine.services.policies.remove(policy);
        site.chat("yard", "ann");

        seconds(60);
        engine.services.policies.add(policy, 0);

        assertThat(ann.status()).isEqualTo("yard affiliated");
    }

    /** These bytes are format 1. They must load in every later release, so never change them. */
    @Test
    void valuesOfTheFirstFormatLoad() {
        String client = text("urn:uuid:ann");
        String yard = "00000001" + text("sip:yard@mcptt.example.org");
        String forever = "000006006a2c3400";
        store.kept.clear();
        store.kept.put(
                "user sip:ann@mcptt.example.org",
                Map.of(
                        "client urn:uuid:ann",
                        value(client + text("sip:ann@ims.example.org") + "00" + "01" + "01" + "01"
                                + text("sip:ann@192.0.2.1") + forever + "01" + "01" + text("settings-tag") + forever
                                + yard + "00000000" + client + "01" + text("status-tag") + "00"),
                        "confirmed sip:yard@mcptt.example.org",
                        value("00000001" + client)));
        store.kept.put(
                "group sip:yard@mcptt.example.org",
                Map.of("affiliated sip:ann@mcptt.example.org", value("00000001" + client)));

        crashAndRestartAfter(1);

        assertThat(ann.status()).isEqualTo("yard affiliated");
        assertThat(send(ann.publish("presence", Phone.FOREVER).with("SIP-If-Match", "status-tag"))
                        .status())
                .isEqualTo(200);
        assertThat(send(ann.publish("poc-settings", 0).with("SIP-If-Match", "settings-tag"))
                        .status())
                .isEqualTo(200);
    }

    private static String text(String value) {
        return String.format("%08x", value.length()) + HexFormat.of().formatHex(value.getBytes(UTF_8));
    }

    private static byte[] value(String hex) {
        return HexFormat.of().parseHex("01" + hex);
    }

    @Test
    void aStoreFromALaterReleaseIsLeftAloneAndNamed() {
        Map<String, byte[]> later = Map.of("client x", new byte[] {9});
        store.kept.put("user sip:ann@mcptt.example.org", later);

        crashAndRestartAfter(1);

        assertThat(engine.obstacles())
                .singleElement()
                .asString()
                .startsWith("the store cannot be read: a value has format 9");
        assertThat(bob.chat("yard").opening.status()).isEqualTo(500);
        assertThat(store.kept.remove("user sip:ann@mcptt.example.org")).isSameAs(later);
        crashAndRestartAfter(1);
    }
}
