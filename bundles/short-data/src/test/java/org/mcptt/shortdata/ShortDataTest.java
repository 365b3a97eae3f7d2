package org.mcptt.shortdata;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.procedure.RightsPolicy;
import org.mcptt.api.procedure.Wording;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.warning.Warning;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;

/** MCData short data, in bytes that are spelled out from TS 24.282 clause 15. */
public class ShortDataTest extends EmergencyRig {
    private static final String IDS = "11".repeat(16) + "22".repeat(16);
    private static final String TIME = "0069550000";
    private static final String PLAIN = "01" + TIME + IDS;
    static final String ASKS_DELIVERY = PLAIN + "81";
    /** Every octet, and something like a boundary. */
    static final String PAYLOAD = "0301780107" + "02"
            + IntStream.range(0, 256).mapToObj("%02x"::formatted).collect(Collectors.joining()) + "0d0a2d2d0d0a";

    private final ShortDataProcedure shortData = new ShortDataProcedure();

    @BeforeEach
    void installShortData() {
        Declarations.BODY_TYPES.forEach(this::install);
        install(new Declarations());
        install(shortData);
    }

    private static String octets(String hex) {
        return new String(HexFormat.of().parseHex(hex), ISO_8859_1);
    }

    private static String info(String params) {
        return "<mcdatainfo xmlns='urn:3gpp:ns:mcdataInfo:1.0'><mcdata-Params>" + params
                + "</mcdata-Params></mcdatainfo>";
    }

    private Exchange post(Phone from, String... parts) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.length; i += 2) {
            String type = parts[i].contains("/") ? parts[i] : "application/vnd.3gpp.mcdata-" + parts[i];
            text.append("--b\r\nContent-Type: ")
                    .append(type)
                    .append("\r\n\r\n")
                    .append(parts[i + 1])
                    .append("\r\n");
        }
        return send(from.request("MESSAGE", SipUri.parse("sip:mcdata@mcptt.example.org"))
                .withBody(
                        Body.of(new RawPart("multipart/mixed;boundary=b", (text + "--b--\r\n").getBytes(ISO_8859_1)))));
    }

    Exchange toUser(Phone from, String signalling, String... to) {
        return post(
                from,
                "info+xml",
                info(
                        "<request-type>one-to-one-sds</request-type><mcdata-calling-user-id><mcdataURI>sip:chief@x</mcdataURI></mcdata-calling-user-id>"),
                StandingLine.LISTS,
                Texts.list(to),
                "signalling",
                octets(signalling),
                "payload",
                octets(PAYLOAD));
    }

    private Exchange toGroup(Phone from, String group, String signalling) {
        return post(
                from,
                "info+xml",
                info("<request-type>group-sds</request-type><mcdata-request-uri type='Normal'><mcdataURI>"
                        + Texts.id(group) + "</mcdataURI></mcdata-request-uri>"),
                "signalling",
                octets(signalling),
                "payload",
                octets(PAYLOAD));
    }

    Exchange report(Phone from, String to, int disposition) {
        return post(from, StandingLine.LISTS, Texts.list(to), "signalling", octets("050" + disposition + TIME + IDS));
    }

    /** The bodies since the last look, an octet to a character. */
    static List<String> got(Phone phone) {
        List<String> bodies = phone.messages.stream()
                .map(message -> new String(
                        message.request.body().find(RawPart.class).orElseThrow().content(), ISO_8859_1))
                .toList();
        phone.messages.clear();
        return bodies;
    }

    @Test
    void aMessageReachesItsUserUnchangedUnderItsTrueSender() {
        assertThat(toUser(ann, PLAIN, "bob").status()).isEqualTo(202);

        assertThat(bob.messages.get(0).header("P-Asserted-Service"))
                .isEqualTo("urn:urn-7:3gpp-service.ims.icsi.mcdata.sds");
        assertThat(got(bob))
                .singleElement()
                .asString()
                .contains(octets(PLAIN) + "\r\n--", octets(PAYLOAD) + "\r\n--", "one-to-one-sds")
                .containsSubsequence("mcdata-request-uri", "sip:bob@", "mcdata-calling-user-id", "sip:ann@")
                .doesNotContain("chief");
        assertThat(got(cat)).isEmpty();
    }

    @Test
    void aGroupsMessageReachesEveryOtherAffiliatedMemberOnce() {
        cat.affiliate("fire");
        assertThat(toGroup(ann, "yard", PLAIN).status()).isEqualTo(202);

        assertThat(got(bob))
                .singleElement()
                .asString()
                .containsSubsequence("group-sds", "mcdata-calling-group-id", "sip:yard@");
        assertThat(List.of(got(ann), got(cat))).containsOnly(List.of());
    }

    @ParameterizedTest
    @CsvSource({"81, 2", "2100000000000000000000000000000000220782, 3", "83, 4"})
    void aDispositionReachesTheSender(String asked, int disposition) {
        toUser(ann, PLAIN + asked, "bob");

        assertThat(report(bob, "ann", disposition).status()).isEqualTo(202);
        assertThat(got(ann))
                .singleElement()
                .asString()
                .contains(octets("050" + disposition + TIME + IDS))
                .containsSubsequence("mcdata-calling-user-id", "sip:bob@")
                .doesNotContain("mcdata-payload");
    }

    @Test
    void anUndeliveredMessageIsSentAgainAfterAMinuteThroughAnUpdateAndACrash() {
        toUser(ann, ASKS_DELIVERY, "bob");
        got(bob);
        assertThat(report(bob, "ann", 1).status()).isEqualTo(202);
        uninstall(shortData);
        seconds(2);
        install(new ShortDataProcedure());
        crashAndRestartAfter(10);
        seconds(46);
        assertThat(List.of(got(ann), got(bob))).containsOnly(List.of());

        seconds(3);
        assertThat(got(bob)).singleElement().asString().contains(octets(PAYLOAD));
        report(bob, "ann", 2);
        assertThat(got(ann)).hasSize(1);
    }

    @Test
    void aRadioThatIsOffGetsItsMessageLaterAndOnlyOnce() {
        bob.messageStatus = 480;
        toUser(ann, PLAIN, "bob");
        toUser(ann, PLAIN, "bob");
        seconds(3600);
        assertThat(got(bob)).hasSizeBetween(20, 40);

        bob.messageStatus = 200;
        seconds(3600);
        assertThat(got(bob)).hasSize(1);
    }

    @Test
    void aMemberWhoHasBeenRemovedIsNotSentWhatWasWaiting() {
        bob.messageStatus = 480;
        toGroup(ann, "yard", PLAIN);
        got(bob);
        site.chat("yard", "ann", "cat");
        seconds(86_400);

        assertThat(got(bob)).isEmpty();
    }

    @Test
    void aFullInboxRefusesAndDropsNothing() {
        configure("sip.user-requests-per-second", "1000");
        bob.messageStatus = 480;
        List<Integer> statuses = IntStream.range(0, 101)
                .mapToObj(number -> toUser(
                                ann, PLAIN.substring(0, PLAIN.length() - 2) + "%02x".formatted(number), "bob")
                        .status())
                .toList();
        got(bob);
        bob.messageStatus = 200;
        seconds(60);

        assertThat(statuses).endsWith(202, 480).containsOnlyOnce(480);
        assertThat(got(bob)).hasSize(100);
    }

    @Test
    void whatIsWrongWithAMessageToAUserIsNamed() {
        responder("dan", "allow-private-call-to-any-user", "allow-private-call-participation");
        subscriber("eve");

        assertThat(Stream.of(
                                toUser(phone("stranger"), PLAIN, "bob"),
                                toUser(ann, PLAIN, "bob", "cat"),
                                toUser(phone("dan"), PLAIN, "bob"),
                                toUser(ann, PLAIN, "dan"),
                                toUser(ann, PLAIN, "eve"),
                                post(ann, "signalling", octets(PLAIN)),
                                toUser(ann, "0100", "bob"),
                                report(bob, "ann", 2),
                                post(bob, "signalling", octets("0502" + TIME + IDS)))
                        .map(exchange -> exchange.outcome().substring(0, 7)))
                .containsExactly(
                        "404 141", "403 204", "403 229", "403 230", "404 141", "403 199", "400 the", "403 216",
                        "403 145");
    }

    @Test
    void sizeLimitsCountTheDataAlone() {
        shortData.configure(Map.of("max-payload-size-sds-cplane-bytes", "262"));
        assertThat(toUser(ann, PLAIN, "bob").status()).isEqualTo(202);
        shortData.configure(Map.of("max-payload-size-sds-cplane-bytes", "261"));
        assertThat(toUser(ann, PLAIN, "bob").outcome()).startsWith("403 203");
        shortData.configure(Map.of("max-data-size-sds-bytes", "261"));
        assertThat(toUser(ann, PLAIN, "bob").outcome()).startsWith("403 218");

        site.profile("ann", 4, 8, "<Common><MaxData1To1>100</MaxData1To1></Common>");
        assertThat(toUser(ann, PLAIN, "bob").outcome()).startsWith("403 202");
        site.profile("ann", 4, 8, Site.actions("allow-transmit-data=false"));
        assertThat(toUser(ann, PLAIN, "bob").outcome()).startsWith("403 200");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<gi:mcdata-allow-short-data-service>false</gi:mcdata-allow-short-data-service> | ann bob | 403 206",
                "<gi:mcdata-on-network-max-data-size-for-SDS>261</gi:mcdata-on-network-max-data-size-for-SDS> | ann bob | 403 217",
                "<gi:preconfigured-group-use-only/> | ann bob | 403 167",
                "<gi:on-network-regrouped temporary-MCPTT-group-ID='sip:t@mcptt.example.org'/> | ann bob | 403 148",
                "<ruleset><rule><actions><mcdata-allow-transmit-data-in-this-group>false</mcdata-allow-transmit-data-in-this-group></actions></rule></ruleset> | ann bob | 403 201",
                "'' | ann<gi:mcdata-max-data-in-single-request>9</gi:mcdata-max-data-in-single-request> bob | 403 208",
                "'' | bob cat | 403 116",
                "'' | ann | 403 198"
            })
    void aGroupsDocumentDecides(String settings, String members, String outcome) {
        site.group("yard", settings, Site.MEMBERS_MAY, members.split(" "));

        assertThat(toGroup(ann, "yard", PLAIN).outcome()).startsWith(outcome);
        assertThat(got(bob)).isEmpty();
    }

    @Test
    void theSenderMustBeAffiliatedToAGroupThatExists() {
        ann.affiliate("fire");

        assertThat(toGroup(ann, "yard", PLAIN).outcome()).startsWith("403 120");
        assertThat(toGroup(ann, "nowhere", PLAIN).outcome()).startsWith("404 163");
    }

    @Test
    void aSitesPolicyAndWordingComeFirst() {
        RightsPolicy quiet = (right, claim) ->
                Optional.of(Decision.deny("radio silence")).filter(decision -> right.equals("short-data.transmit"));
        Wording local = reason -> Optional.of(new Warning(480, 900, reason));
        engines().forEach(each -> {
            each.extensions.addRightsPolicy(quiet, Map.of());
            each.extensions.addWording(local, Map.of());
        });

        assertThat(toUser(ann, PLAIN, "bob").outcome()).isEqualTo("480 900 short-data.may-not-transmit");
    }

    @Test
    void aMistakeInTheSettingsIsReportedAndStopsNothing() {
        ShortDataProcedure fresh = new ShortDataProcedure();
        fresh.configure(
                Map.of("redelivery-seconds", "soon", "redelivery-second", "5", "service.pid", "mcptt.shortdata"));
        uninstall(shortData);
        install(fresh);

        assertThat(fresh.complaints())
                .containsExactly(
                        "mcptt.shortdata.cfg: redelivery-seconds: \"soon\" is not a whole number from 1 to 3600",
                        "mcptt.shortdata.cfg: the key redelivery-second is unknown, and has no effect; did you mean redelivery-seconds?");
        assertThat(fresh.obstacles()).isEmpty();
        assertThat(toUser(ann, PLAIN, "bob").status()).isEqualTo(202);
        fresh.configure(Map.of());
        assertThat(fresh.complaints()).isEmpty();
    }

    @Test
    void theSignallingPartHasALimitToo() {
        assertThat(toUser(ann, PLAIN + "5307d0" + "41".repeat(2000), "bob").outcome())
                .startsWith("403 203");
    }

    @Test
    void theCheckReadsTheSettingsAsTheServerDoes(@TempDir Path etc) throws IOException {
        Files.writeString(etc.resolve("mcptt.shortdata.cfg"), "\uFEFFREDELIVERY-SECONDS = 4k\r\nfoo = 1\r\n");

        assertThat(new DataCheck().check(Map.of(), etc.resolve("mcptt")))
                .extracting(finding -> finding.level() + " " + finding.text())
                .containsExactly(
                        "WARNING mcptt.shortdata.cfg: the key foo is unknown, and has no effect",
                        "ERROR mcptt.shortdata.cfg: redelivery-seconds: \"4k\" is not a whole number from 1 to 3600");
    }
}
