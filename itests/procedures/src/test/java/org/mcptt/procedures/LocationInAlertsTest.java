package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;

/** What of a location body goes on with an alert or an urgent call (TS 24.379 clause 13.2). */
class LocationInAlertsTest extends EmergencyRig {
    @Test
    void theLastReportIsKeptForItsTimeAndStandsInForAnAlertsOwn() {
        configure("location.keep-seconds", "20");
        configure("location.report-seconds", "60");
        assertThat(send(ann.request("MESSAGE", Phone.PARTICIPATING).withBody(Texts.body(LOCATION, REPORT)))
                        .outcome())
                .isEqualTo("200");
        Stream.of(ann, bob).forEach(EmergencyRig::told);
        seconds(19.9);

        message(ann, "fire", ALERT);
        assertThat(only(bob)).contains(">4800000<");
        assertThat(ann.messages.get(0).body()).containsPattern("<Request RequestId=\"[\\w-]+\"/>");

        seconds(0.1);
        message(ann, "fire", ALERT.replace("true", "false"));
        message(ann, "fire", ALERT);
        assertThat(bob.messages.get(1).body()).doesNotContain("Report");
        assertThat(reading("location_reports")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"<Request RequestId=\"x\"/>", "<Configuration/>", "<Configuration/><Report/>"})
    void aRequestOrConfigurationFromOutsideReachesNoRadio(String content) {
        String order = "<location-info xmlns=\"urn:3gpp:ns:mcpttLocationInfo:1.0\">" + content + "</location-info>";
        String type = "application/vdn.3gpp.location-info+xml";

        assertThat(message(ann, "bob", "", type, order).status()).isEqualTo(403);
        assertThat(message(ann, "fire", ALERT, type, order).status()).isEqualTo(200);
        ann.call(ann.request("INVITE", Phone.PARTICIPATING)
                .withBody(Texts.multipart(
                        "application/sdp",
                        Texts.sdp(nextNumber(), ""),
                        Texts.INFO,
                        Texts.info("<session-type>private</session-type>" + EMERGENCY),
                        StandingLine.LISTS,
                        Texts.list("bob"),
                        type,
                        order)));

        assertThat(only(bob) + bob.invitation().invitation.body()).doesNotContain("location");
    }
}
