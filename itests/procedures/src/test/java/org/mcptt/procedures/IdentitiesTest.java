package org.mcptt.procedures;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** Users, groups, services and radios under SIP, SIPS and tel URIs, however those are spelt. */
class IdentitiesTest extends Rig {
    private static final String UNKNOWN = "404 141 user unknown to the participating function";

    private Phone ann;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann", "bob");
        ann = subscriber("ann");
    }

    @AfterEach
    void registrationsRunOut() {
        seconds(600);
    }

    private String joinAs(String asserted) {
        SipRequest invite = ann.invite("chat", "yard");
        return ann.call(invite.withHeaders(invite.headers().set("P-Asserted-Identity", asserted)))
                .outcome();
    }

    private void bindAnn(String identity) {
        site.write("bindings.csv", "public-identity,mcptt-id\n\"" + identity + "\",sip:ann@mcptt.example.org");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
   sip:ann@ims.example.org                       | <SIP:%61n%6E@IMS.Example.org.;transport=tcp>           | 200
   sip:ann@ims.example.org                       | <sips:ann@ims.example.org>                             | 200
   sips:ann@ims.example.org                      | "Ann" <sip:ann@ims.example.org>                        | 200
   sip:ann@[2001:db8::1]                         | <sip:ann@[2001:DB8:0:0:0:0:0:0001]>                    | 200
   sip:+15550111@ims.example.org;user=phone      | <tel:+1-555-0111;cpc=ordinary>                         | 200
   sip:+15550111@ims.example.org;user=phone      | <sip:%2B1(555)0111@ims.example.org>                    | 200
   tel:+15550111                                 | <sip:+1.555.0111@ims.example.org;user=phone>           | 200
   tel:+15550111                                 | <sip:imsi@ims.example.org>, <TEL:+15550111>            | 200
   tel:0111;phone-context=Fire.example.org;ext=1 | <tel:01-11;EXT=1;phone-context=fire.example.org>       | 200
   sip:ann@ims.example.org                       | <sip:Ann@ims.example.org>                              | 404
   sip:ann@ims.example.org                       | <sip:%2561nn@ims.example.org>                          | 404
   sip:ann@ims.example.org                       | <sip:ann@ims.example.org:5060>                         | 404
   sip:a;b@ims.example.org                       | <sip:a%3Bb@ims.example.org>                            | 404
   tel:+15550111                                 | <sip:+15550111@elsewhere.example.org>                  | 404
   tel:+15550111                                 | <tel:+15550111;ext=2>                                  | 404
   tel:+15550111                                 | <tel:15550111;phone-context=+1>                        | 404
   """)
    void aRadioIsKnownUnderEverySpellingOfItsIdentityAndNoOther(String bound, String asserted, String status) {
        bindAnn(bound);

        assertThat(joinAs(asserted)).startsWith(status);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theCoresAssociatedIdentitiesAreTheSameRadioThroughACrash(boolean inEnclosedResponse) {
        String listed =
                "<sip:ann@ims.example.org>, <sip:+15550111@ims.example.org;user=phone>, <sip:truck@ims.example.org>";
        SipRequest register = ann.thirdPartyRegister(600);
        send(
                inEnclosedResponse
                        ? register.withBody(Texts.multipart(
                                "message/sip",
                                ann.ownRegister("good-ann", 600),
                                "message/sip",
                                "SIP/2.0 200 OK\r\nP-Associated-URI: " + listed + "\r\n\r\n"))
                        : register.with("P-Associated-URI", listed)
                                .withBody(Texts.body("message/sip", ann.ownRegister("good-ann", 600))));
        ann.register("", 600);
        crashAndRestartAfter(2);

        assertThat(joinAs("<tel:+15550111>")).isEqualTo("200");
        assertThat(joinAs("<sip:truck@ims.example.org>")).isEqualTo("200");
        ann.register("", 0);
        assertThat(joinAs("<sip:truck@ims.example.org>")).isEqualTo(UNKNOWN);
    }

    @Test
    void aRadioCannotAssociateAnIdentityByItsOwnWord() {
        String own = ann.ownRegister("good-ann", 600)
                .replace("\r\nTo:", "\r\nP-Associated-URI: <sip:truck@ims.example.org>\r\nTo:");

        assertThat(send(ann.thirdPartyRegister(600).withBody(Texts.body("message/sip", own)))
                        .status())
                .isEqualTo(200);
        assertThat(joinAs("<sip:truck@ims.example.org>")).isEqualTo(UNKNOWN);
    }

    @Test
    void anAssociatedIdentityNeverDisplacesAnotherRadiosOwn() {
        Phone bob = subscriber("bob", "yard");
        bob.register("good-bob", 600);
        send(ann.thirdPartyRegister(600)
                .with("P-Associated-URI", "<" + bob.identity() + ">")
                .withBody(Texts.body("message/sip", ann.ownRegister("good-ann", 600))));

        assertThat(bob.status()).isEqualTo("yard affiliated");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void identitiesThatWereRegisteredBeforeTheSignInCountAfterIt(boolean bound) {
        if (bound) {
            bindAnn(ann.identity());
        }
        send(ann.thirdPartyRegister(600).with("P-Associated-URI", "<tel:+15550111>"));
        if (!bound) {
            assertThat(joinAs("<tel:+15550111>")).isEqualTo(UNKNOWN);
            ann.signIn("ann");
        }

        assertThat(joinAs("<tel:+15550111>")).isEqualTo("200");
    }

    @ParameterizedTest
    @CsvSource({
        "tel:+15550101, tel:+1-555-0101, tel:+15550900, TEL:+1(555)0900",
        "sips:cat@mcptt.example.org, SIPS:c%61t@MCPTT.example.org, sips:fire@mcptt.example.org, sips:%66ire@mcptt.example.org;x=y"
    })
    void usersAndGroupsMayHaveAnyScheme(String cat, String catAsWritten, String fire, String fireAsWritten) {
        site.write(
                "groups/fire.xml",
                "<group><list-service uri='%s'><list><entry uri='%s'/><entry uri='sip:bob@mcptt.example.org'/></list><ruleset xmlns:cp='c' xmlns:gi='g'>%s</ruleset><invite-members>true</invite-members></list-service></group>"
                        .formatted(fire, catAsWritten, Site.MEMBERS_MAY));
        site.write(
                "users/cat.xml",
                "<mcptt-user-profile XUI-URI='%s' xmlns:cp='c'><OnNetwork><ImplicitAffiliations><entry><uri-entry>%s</uri-entry></entry></ImplicitAffiliations></OnNetwork>%s</mcptt-user-profile>"
                        .formatted(cat, fireAsWritten, Site.actions("allow-private-call-participation=true")));
        Phone bob = privateCaller("bob");
        site.write("bindings.csv", "sip:bob@ims.example.org,sip:bob@mcptt.example.org\ntel:+15550111," + catAsWritten);
        Phone radio = phone("+15550111");
        bob.affiliate(fireAsWritten);
        crashAndRestartAfter(2);

        Line call = bob.prearranged(fireAsWritten);
        radio.invitation().press();

        assertThat(radio.invitation().invitation.request.uri()).hasToString("tel:+15550111");
        assertThat(radio.invitation().invitation.body()).contains(">" + cat + "<", ">" + fire + "<");
        assertThat(radio.invitation().isRelayed()).isTrue();
        assertThat(call.subscribe(fireAsWritten, 0).last("NOTIFY").body()).contains("entity=\"" + cat + '"');
        assertThat(bob.privately(catAsWritten).outcome()).isEqualTo("200");
    }

    @ParameterizedTest
    @CsvSource({
        "sip:participating@mcptt.example.org, sip:%70articipating@MCPTT.example.org.",
        "sip:participating@mcptt.example.org, sips:participating@mcptt.example.org;transport=tcp",
        "tel:+15550001, tel:+1-555-0001",
        "tel:+15550001, sip:+15550001@mcptt.example.org;user=phone",
        "sip:+15550001@mcptt.example.org;user=phone, tel:+15550001"
    })
    void aServiceIsReachedUnderEverySpelling(String configured, String addressed) {
        configure("identity.participating", configured);
        bindAnn(ann.identity());

        assertThat(ann.call(ann.invite(SipUri.parseIdentity(addressed), Texts.call("chat", "yard")))
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void whatWasStoredUnderAnOlderSpellingOpensAndIsRenamed() {
        ann.signIn("ann");
        ann.affiliate("yard");
        Map<String, Map<String, byte[]>> canonical = new LinkedHashMap<>(store.kept);
        store.kept.clear();
        canonical.forEach((key, values) -> {
            Map<String, byte[]> respelt = new LinkedHashMap<>();
            values.forEach((name, value) -> respelt.put(
                    escaped(name),
                    new String(value, ISO_8859_1)
                            .replace("\0\0\0\u0017sip:ann@", "\0\0\0\u0019sip:%61nn@")
                            .getBytes(ISO_8859_1)));
            store.kept.put(escaped(key), respelt);
        });

        crashAndRestartAfter(1);

        assertThat(ann.status()).isEqualTo("yard affiliated");
        assertThat(store.kept).containsOnlyKeys(canonical.keySet());
        ann.register("", 0);
        assertThat(store.kept).as("nothing is left to come back").isEmpty();
    }

    private static String escaped(String name) {
        return name.replace("sip:ann", "sip:%61nn").replace("sip:yard", "sip:y%61rd");
    }

    @ParameterizedTest
    @CsvSource({"ann, 200", "bob, 404"})
    void aListInOnePairOfBracketsCountsIfItIsThisRadios(String owner, String status) {
        send(ann.thirdPartyRegister(600)
                .with("P-Associated-URI", "<sip:" + owner + "@ims.example.org, tel:+15550111>")
                .withBody(Texts.body("message/sip", ann.ownRegister("good-ann", 600))));

        assertThat(joinAs("<tel:+15550111>")).startsWith(status);
    }
}
