package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** TS 24.379 clause 12.1. */
class AlertTest extends EmergencyRig {
    @Test
    void anAlertGoesToEveryAffiliatedMemberWithItsLocationAndIsConfirmed() {
        assertThat(message(
                                ann,
                                "fire",
                                ALERT + Texts.uri("mcptt-calling-user-id", "bob"),
                                "application/vnd.3gpp.location-info+xml",
                                REPORT)
                        .outcome())
                .isEqualTo("200");

        Delivery delivery = bob.messages.get(0);
        assertThat(delivery.body())
                .contains(
                        Texts.uri("mcptt-request-uri", "bob"),
                        Texts.uri("mcptt-calling-group-id", "fire"),
                        "Content-Type: " + LOCATION)
                .contains(
                        "ReportType=\"Emergency\"", ">0010100000000000000000000000000001<", ">16700000<", ">4800000<");
        assertThat(delivery.request.headers().values("Accept-Contact")).hasSize(2);
        assertThat(List.of(told(bob), told(cat))).containsOnly(List.of("ann alert=true"));
        assertThat(told(ann)).containsExactly("ann alert=true alert-rcvd=true");
    }

    @Test
    void oneWhoAffiliatesIsToldWhileTheAlertStands() {
        cat.affiliate("yard");
        message(ann, "fire", ALERT, LOCATION, REPORT);
        assertThat(cat.messages).isEmpty();

        cat.affiliate("yard", "fire");
        assertThat(cat.messages)
                .singleElement()
                .extracting(Delivery::body)
                .asString()
                .contains(">4800000<");

        cat.affiliate("yard");
        message(ann, "fire", NO_ALERT);
        cat.affiliate("yard", "fire");
        assertThat(told(cat))
                .as("what it heard before it left is taken back")
                .containsExactly("ann alert=true", "ann alert=false");
    }

    @Test
    void anAlertAffiliatesItsSender() {
        ann.affiliate("yard");

        message(ann, "fire", ALERT);

        assertThat(ann.status()).contains("fire affiliated");
        assertThat(told(ann)).hasSize(1);
    }

    @Test
    void theSenderOrAnAuthorisedUserCancelsIt() {
        responder("ann", "allow-cancel-emergency-alert");
        responder("cat", "allow-cancel-emergency-alert");
        String annsAlert = NO_ALERT + Texts.uri("originated-by", "ann");
        message(ann, "fire", ALERT);
        assertThat(message(cat, "fire", annsAlert).outcome()).startsWith("403 100");
        assertThat(message(cat, "fire", NO_ALERT).outcome()).isEqualTo("200");
        assertThat(reading("emergency_alerts")).isOne();

        assertThat(message(bob, "fire", annsAlert).outcome()).isEqualTo("200");
        assertThat(told(ann)).endsWith("bob alert=false originated-by=ann");

        message(ann, "fire", ALERT);
        assertThat(message(ann, "fire", NO_ALERT).outcome()).isEqualTo("200");
        assertThat(told(bob)).endsWith("ann alert=true", "ann alert=false");
        assertThat(reading("emergency_alerts")).isZero();
    }

    @Test
    void anAlertNeedsAMemberAndBothAuthorisations() {
        assertThat(message(responder("eve"), "fire", ALERT).outcome()).startsWith("403 116");
        assertThat(message(phone("nobody"), "fire", ALERT).outcome()).startsWith("404 141");
        assertThat(message(ann, "none", ALERT).outcome()).startsWith("404 113");
        responder("ann", "allow-activate-emergency-alert");
        assertThat(gist(message(ann, "fire", ALERT).body())).contains("alert=false");
        groups("", "allow-MCPTT-emergency-alert");
        assertThat(message(bob, "fire", ALERT).outcome()).startsWith("403 100");
        assertThat(cat.messages).isEmpty();
    }

    @Test
    void aRadioCannotAlertInAnothersNameThroughTheControllingFunction() {
        Body forged = Texts.body(
                Texts.INFO,
                Texts.info(Texts.uri("mcptt-request-uri", "fire") + Texts.uri("mcptt-calling-user-id", "bob") + ALERT));

        assertThat(send(ann.request("MESSAGE", SipUri.parse("sip:controlling@mcptt.example.org"))
                                .withBody(forged))
                        .status())
                .isEqualTo(403);
        assertThat(message(ann, "fire", "").status()).isEqualTo(400);
        assertThat(cat.messages).isEmpty();
    }

    @Test
    void aBrokenLocationOrAFailedDiskDoesNotLoseTheAlert() {
        stores().forEach(disk -> disk.full = true);

        assertThat(message(ann, "fire", ALERT, LOCATION, "<location-info><Report>")
                        .outcome())
                .isEqualTo("200");

        assertThat(bob.messages)
                .singleElement()
                .extracting(Delivery::body)
                .asString()
                .doesNotContain("location");
        stores().forEach(disk -> disk.full = false);
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 408, 480, 486, 500, 504})
    void anAlertAndItsCancellationAreTriedAgainWhateverTheFailure(int status) {
        for (String indication : List.of(ALERT, NO_ALERT)) {
            bob.messageStatus = status;
            message(ann, "fire", indication);
            seconds(100);
            bob.messageStatus = 200;
            told(bob);
            seconds(20);
            assertThat(told(bob)).containsExactly("ann alert=" + indication.equals(ALERT));
            seconds(600);
            assertThat(told(bob)).isEmpty();
        }
    }

    @Test
    void anAlertOutlivesACrashAndIsAnnouncedOnceMore() {
        message(ann, "fire", ALERT, LOCATION, REPORT);
        String before = bob.messages.remove(0).body();

        crashAndRestartAfter(5);
        groups(Site.setting("on-network-hang-timer", "PT5S"));

        assertThat(bob.messages).extracting(Delivery::body).containsExactly(before);
        message(ann, "fire", NO_ALERT);
        crashAndRestartAfter(5);
        assertThat(reading("emergency_alerts")).isZero();
    }

    @Test
    void theGroupsStateIsCancelledByMessageAfterItsCall() {
        responder("ann", "allow-cancel-group-emergency");
        call(ann, "yard", EMERGENCY);
        Stream.of(ann, bob, cat).forEach(Phone::hangUpAll);
        assertThat(gist(cat.chat("yard").opening.body())).isEqualTo("emergency=true");

        assertThat(message(ann, "yard", NO_EMERGENCY).outcome()).startsWith("403 133");
        assertThat(message(bob, "yard", NO_EMERGENCY).outcome()).isEqualTo("200");

        assertThat(told(ann)).containsExactly("bob emergency=false");
    }
}
