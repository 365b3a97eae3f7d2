package org.mcptt.participating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Texts;

/** TS 24.379 clauses 13.2 and 14.2. */
class LocationAndMbmsTest extends EmergencyRig {
    private static final String USAGE = "application/vnd.3gpp.mcptt-mbms-usage-info+xml";

    private Exchange send(Phone from, String to, String type, String body) {
        return send(from.request("MESSAGE", SipUri.parse("sip:" + to + "@mcptt.example.org"))
                .withBody(Texts.body(type, body)));
    }

    private void bearer() {
        configure("mbms.north.tmgi", "00000100f110");
        configure("mbms.north.service-areas", "0001, 00a2");
        configure("mbms.north.general-purpose", "239.0.0.1:5000");
        configure("mbms.north.frequency", "6300");
        configure("mbms.bearers", "north");
    }

    private Exchange listening(String status, boolean generalPurpose) {
        return send(
                ann,
                "mbms",
                USAGE,
                "<mcptt-mbms-usage-info xmlns=\"urn:3gpp:ns:mcpttMbmsUsage:1.0\"><mbms-listening-status>"
                        + "<mbms-listening-status>" + status + "</mbms-listening-status><general-purpose>"
                        + generalPurpose
                        + "</general-purpose><TMGI>00000100f110</TMGI><TMGI>FFFFFF</TMGI></mbms-listening-status></mcptt-mbms-usage-info>");
    }

    @Test
    void theReportingConfigurationGoesOutOnSignInAndOnEveryChange() {
        configure("location.report-seconds", "60");
        assertThat(only(ann))
                .contains(
                        "<Configuration ConfigScope=\"Full\">",
                        "<GeographicalCoordinate",
                        "<PeriodicReport TriggerId=\"periodic\">60<")
                .contains(Texts.uri("mcptt-request-uri", "ann"), "Content-Type: " + LOCATION);

        subscriber("dan").signIn("dan");
        assertThat(only(phone("dan"))).contains(">60<");

        configure("location.report-seconds", "0");
        assertThat(only(ann)).contains("<Configuration").doesNotContain("PeriodicReport");
    }

    @Test
    void aReportThatCannotBeReadOrIsTooLargeIsRefused() {
        assertThat(send(ann, "participating", LOCATION, "<location-info>").status())
                .isEqualTo(400);
        assertThat(send(
                                ann,
                                "participating",
                                LOCATION,
                                REPORT.replace("0010100000000000000000000000000001", "1".repeat(20_000)))
                        .status())
                .isEqualTo(400);
    }

    @Test
    void aBearerIsAnnouncedUpdatedAndCancelled() {
        bearer();
        Delivery announcement = ann.messages.get(0);
        assertThat(announcement.header("P-Asserted-Identity")).isEqualTo("<sip:mbms@mcptt.example.org>");
        assertThat(announcement.header("P-Asserted-Service")).isEqualTo(Phone.ICSI);
        assertThat(announcement.request.uri().toString()).isEqualTo(ann.identity());
        assertThat(announcement.request.headers().values("Accept-Contact")).hasSize(2);
        assertThat(only(ann).replace("\r\n", "\n"))
                .contains(
                        "Content-Type: application/sdp\nContent-Disposition: render\n",
                        """
                c=IN IP4 239.0.0.1
                t=0 0
                m=application 5000 udp MCPTT
                m=audio 9 RTP/AVP 96
                i=speech
                c=IN IP4 0.0.0.0
                a=rtpmap:96 AMR-WB/16000/1
                a=rtp-mux
                a=rtcp-mux
                a=rtcp:9
                m=audio 9 RTP/AVP 96
                i=speech
                c=IN IP4 0.0.0.0
                a=rtpmap:96 AMR-WB/16000/1
                m=application 9 udp MCPTT
                c=IN IP4 0.0.0.0
                """,
                        """
                <mcptt-mbms-usage-info xmlns="urn:3gpp:ns:mcpttMbmsUsage:1.0"><announcement><TMGI>00000100F110</TMGI>\
                <QCI>65</QCI><frequency>6300</frequency><mbms-service-areas><mbms-service-area-id>0001</mbms-service-area-id>\
                <mbms-service-area-id>00A2</mbms-service-area-id></mbms-service-areas><GPMS>1</GPMS></announcement>\
                <version>1</version></mcptt-mbms-usage-info>""",
                        Texts.uri("mcptt-request-uri", "ann"));

        configure("mbms.north.general-purpose", "[ff3e::1]:5000");
        assertThat(only(ann)).contains("c=IN IP6 ff3e:", "c=IN IP6 mbms.invalid");
        configure("mbms.north.mbsfn-area", "7");
        assertThat(only(ann)).contains("<MBFSN-area-id>7<");

        configure("mbms.bearers", "");
        assertThat(only(ann))
                .contains("<TMGI>00000100F110</TMGI><QCI>65</QCI></announcement>")
                .doesNotContain("application/sdp");
    }

    @Test
    void aRadioThatMissedTheAnnouncementGetsItWhenItIsNextHeard() {
        ann.messageStatus = 480;
        bearer();
        ann.messageStatus = 200;
        seconds(100);
        only(ann);

        ann.status();
        ann.status();

        assertThat(only(ann)).contains("<announcement>");
    }

    @Test
    void listeningIsRecordedForAnnouncedBearers() {
        bearer();

        assertThat(listening("listening", true).outcome()).isEqualTo("200");
        listening("not-listening", false);
        assertThat(reading("mbms_listeners")).isOne();
        listening("not-listening", true);
        assertThat(reading("mbms_listeners")).isZero();
        assertThat(listening("perhaps", true).status()).isEqualTo(400);
    }

    @ParameterizedTest
    @CsvSource({"ann, mcptt-mbms-usage-info", "nobody, mcptt-mbms-usage-info", "ann, mbms-usage-info"})
    void anAnnouncementFromOutsideIsRefused(String sender, String root) {
        String body = "<" + root + "><announcement><TMGI>000001</TMGI></announcement></" + root + ">";

        assertThat(message(phone(sender), "bob", "", USAGE, body).status()).isEqualTo(403);
        assertThat(bob.messages).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "tmgi, 12345, 6 or 12 hexadecimal",
        "tmgi, '', is missing",
        "service-areas, '1,2', 4 hexadecimal",
        "general-purpose, 239.0.0.1, address and port"
    })
    void aWrongBearerIsNamedByItsKey(String key, String value, String cause) {
        bearer();

        assertThatThrownBy(() -> configure("mbms.north." + key, value))
                .hasMessageContainingAll("mbms.north." + key, cause);
    }
}
