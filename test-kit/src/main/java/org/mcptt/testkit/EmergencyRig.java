package org.mcptt.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** A chat group, yard, and a prearranged one, fire, of three users who may do all that concerns emergencies. */
public abstract class EmergencyRig extends Rig {
    public static final String EMERGENCY = Texts.flag("emergency-ind", true);
    public static final String NO_EMERGENCY = Texts.flag("emergency-ind", false);
    public static final String ALERT = Texts.flag("alert-ind", true);
    public static final String NO_ALERT = Texts.flag("alert-ind", false);
    public static final String PERIL = Texts.flag("imminentperil-ind", true);
    public static final String LOCATION = "application/vnd.3gpp.mcptt-location-info+xml";
    public static final String REPORT = """
            <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency"><CurrentLocation>\
            <CurrentServingEcgi><Ecgi>0010100000000000000000000000000001</Ecgi></CurrentServingEcgi><CurrentCoordinate>\
            <longitude><threebytes>16700000</threebytes></longitude><latitude><threebytes>4800000</threebytes></latitude>\
            </CurrentCoordinate></CurrentLocation></Report></location-info>""";

    private static final List<String> USER_ACTIONS = List.of(
            "allow-emergency-group-call",
            "allow-imminent-peril-call",
            "allow-activate-emergency-alert",
            "allow-cancel-group-emergency",
            "allow-cancel-imminent-peril",
            "allow-cancel-emergency-alert",
            "allow-emergency-private-call",
            "allow-cancel-private-emergency-call",
            "allow-private-call",
            "allow-private-call-to-any-user",
            "allow-private-call-participation");

    public Phone ann;
    public Phone bob;
    public Phone cat;

    @BeforeEach
    void fleet() {
        groups("");
        ann = responder("ann");
        bob = responder("bob");
        cat = responder("cat");
    }

    public Phone responder(String name, String... denied) {
        site.profile(name, 1, 2, Site.actionsBut(USER_ACTIONS, denied), "yard", "fire");
        Phone phone = phone(name);
        site.bind(name, name, "auto");
        return phone;
    }

    /** Bob has the highest floor priority. */
    public void groups(String settings, String... denied) {
        String rules = Site.MEMBERS_MAY
                + Site.actionsBut(
                                List.of(
                                        "allow-MCPTT-emergency-call",
                                        "allow-MCPTT-emergency-alert",
                                        "allow-imminent-peril-call"),
                                denied)
                        .replaceAll("</?cp:ruleset>", "");
        String[] members = {"ann", "bob" + Site.setting("user-priority", 255), "cat", "dan"};
        site.group("yard", settings, rules, members);
        site.group("fire", Site.PREARRANGED + settings, rules, members);
    }

    public static String typeOf(String group) {
        return group.equals("yard") ? "chat" : "prearranged";
    }

    public static Line call(Phone phone, String group, String indications) {
        return phone.call(phone.invite(Phone.PARTICIPATING, Texts.call(typeOf(group), group) + indications));
    }

    public static Exchange reinvite(Line line, String indications) {
        Exchange exchange = line.send(line.request("INVITE")
                .with(line.phone.extraHeaders)
                .withBody(Texts.multipart(
                        "application/sdp",
                        Texts.sdp(line.voicePort, line.phone.floorTerms),
                        Texts.INFO,
                        Texts.info(indications))));
        if (exchange.status() == 200) {
            line.ack();
        }
        return exchange;
    }

    /** The other parts alternate between a type and its text. */
    public static Exchange message(Phone from, String group, String indications, String... otherParts) {
        String[] parts = Stream.concat(
                        Stream.of(Texts.INFO, Texts.info(Texts.uri("mcptt-request-uri", group) + indications)),
                        Arrays.stream(otherParts))
                .toArray(String[]::new);
        return from.rig.send(from.request("MESSAGE", Phone.PARTICIPATING).withBody(Texts.multipart(parts)));
    }

    /** Who a body is from, and its indications, in short. */
    public static String gist(String body) {
        return Pattern.compile(
                        "<(mcptt-calling-user-id|alert-ind-rcvd|[a-z]+-ind|originated-by)[^>]*>(?:<[^>]*>)?(?:sip:)?(\\w+)")
                .matcher(body)
                .results()
                .map(found -> (found.group(1) + '=' + found.group(2)).replaceAll("mcptt-calling-user-id=|-ind", ""))
                .collect(Collectors.joining(" "));
    }

    /** The MESSAGE requests since the last look. */
    public static List<String> told(Phone phone) {
        List<String> gists =
                phone.messages.stream().map(message -> gist(message.body())).toList();
        phone.messages.clear();
        return gists;
    }

    public static String gist(Delivery request) {
        return gist(request.body()) + " / " + request.header("Resource-Priority");
    }

    /** The body of the one MESSAGE since the last look. */
    public static String only(Phone phone) {
        assertThat(phone.messages).hasSize(1);
        return phone.messages.remove(0).body();
    }
}
