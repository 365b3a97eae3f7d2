package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;
import org.mcptt.warnings.draft.DraftWarnings;

/** The refusals of TS 24.379 clause 4.4.2, and who may speak for whom. */
class RefusalsTest extends Rig {
    private static final String ACCESS_POLICY = "403 100 function not allowed due to access policy";
    private static final SipUri CONTROLLING = SipUri.parse("sip:controlling@mcptt.example.org");

    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann", "bob");
        site.chat("mess", "ann");
        site.prearranged("fire", "", "ann", "bob");
        ann = user("ann", "fire");
        bob = user("bob", "fire");
    }

    @Test
    void aGroupThatOnlyLendsItsConfiguration() {
        site.group("yard", Site.setting("preconfigured-group-use-only", true), Site.MEMBERS_MAY, "ann");
        assertThat(ann.chat("yard").outcome()).isEqualTo("403 167 call is not allowed on the preconfigured group");
    }

    @Test
    void aKindOfCallThatIsNotServed() {
        assertThat(ann.call(ann.invite("ambient-listening", "yard")).outcome())
                .isEqualTo("403 100 function not allowed due to local policy");
    }

    @Test
    void tooManyAffiliations() {
        site.profile("ann", 4, 2, "", "fire");
        ann.chat("yard").hangUp();

        assertThat(ann.chat("mess").outcome()).isEqualTo("486 102 too many simultaneous affiliations");
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
    }

    @Test
    void tooManyCalls() {
        site.profile("ann", 1, 8, "");
        Line first = ann.chat("yard");

        assertThat(ann.chat("mess").outcome()).isEqualTo("486 103 maximum simultaneous MCPTT group calls reached");
        first.hangUp();
        assertThat(ann.chat("mess").outcome()).isEqualTo("200");
    }

    @Test
    void anInvitationWithoutAFocus() {
        SipRequest invite = ann.invite(
                Phone.PARTICIPATING, Texts.call("prearranged", "bob") + Texts.uri("mcptt-calling-group-id", "fire"));
        assertThat(ann.call(invite).outcome()).isEqualTo("403 104 isfocus not assigned");
    }

    @Test
    void aMemberWhomNoRuleLetsJoinAChat() {
        site.group("yard", "", Site.MEMBERS_MAY.replace("<join-handling>true", "<join-handling>false"), "ann");
        assertThat(ann.chat("yard").outcome()).isEqualTo("403 106 user not authorised to join chat group");
    }

    @Test
    void aProfileThatForbidsOneKindOfCall() {
        site.profile("ann", 4, 8, Site.actions("allow-chat-group-call=false"), "fire");
        site.profile("bob", 4, 8, Site.actions("allow-prearranged-group-call=false"), "fire");

        assertThat(ann.chat("yard").outcome()).isEqualTo("403 108 user not authorised to make chat group calls");
        assertThat(bob.prearranged("fire").outcome())
                .isEqualTo("403 109 user not authorised to make prearranged group calls");
        assertThat(ann.prearranged("fire").outcome()).isEqualTo("200");
    }

    @Test
    void aDisabledProfileNeitherCallsNorIsCalled() {
        site.profile("bob", 4, 8, "<Status>false</Status>", "fire");

        assertThat(bob.chat("yard").outcome()).startsWith("403 108");
        assertThat(ann.prearranged("fire").opening.status()).isEqualTo(480);
        assertThat(bob.invitations).isEmpty();
    }

    @Test
    void groupsThatCannotBeFound() {
        site.write("groups/torn.xml", "<group><list-service uri=\"sip:torn@mcptt.example.org\"><list>");

        assertThat(ann.chat("nowhere").outcome()).isEqualTo("404 113 group document does not exist");
        assertThat(ann.chat("torn").outcome()).isEqualTo("404 114 unable to retrieve group document");
        assertThat(ann.chat("sip:yard@elsewhere.example").outcome())
                .isEqualTo("404 142 unable to determine the controlling function");
    }

    @Test
    void aDisabledGroup() {
        site.prearranged("fire", "<gi:on-network-disabled/>", "ann", "bob");
        assertThat(ann.prearranged("fire").outcome()).isEqualTo("403 115 group is disabled");
    }

    @Test
    void aUserOutsideTheGroup() {
        assertThat(bob.chat("mess").outcome()).isEqualTo("403 116 user is not part of the MCPTT group");
    }

    @Test
    void theWrongKindOfGroup() {
        assertThat(ann.chat("fire").outcome())
                .isEqualTo("404 117 the group identity indicated in the request is a prearranged group");
        assertThat(ann.prearranged("yard").outcome())
                .isEqualTo("404 118 the group identity indicated in the request is a chat group");
    }

    @Test
    void aMemberWhoMayJoinButNotInitiate() {
        site.group(
                "fire",
                Site.PREARRANGED,
                Site.MEMBERS_MAY.replace("conference>true</allow-initiate", "conference>false</allow-initiate"),
                "ann",
                "bob");
        assertThat(ann.prearranged("fire").outcome())
                .isEqualTo("403 119 user is not authorised to initiate the group call");
    }

    @Test
    void aMemberWhoIsNotAffiliated() {
        site.profile("ann", 4, 8, "");
        assertThat(ann.prearranged("fire").outcome()).isEqualTo("403 120 user is not affiliated to this group");
    }

    @Test
    void aMemberWhoMayNotJoinIsNeitherInvitedNorLetIn() {
        String allButCat =
                "<cp:identity><cp:many><cp:except id=\"sip:cat@mcptt.example.org\"/></cp:many></cp:identity>";
        site.group(
                "fire",
                Site.PREARRANGED,
                Site.MEMBERS_MAY.replace("<is-list-member/>", allButCat),
                "ann",
                "bob",
                "cat");
        Phone cat = user("cat", "fire");
        ann.prearranged("fire");

        assertThat(cat.invitations).isEmpty();
        assertThat(cat.prearranged("fire").outcome())
                .isEqualTo("403 121 user is not authorised to join the group call");
    }

    @Test
    void aFullCall() {
        site.group("yard", Site.setting("on-network-max-participant-count", 1), Site.MEMBERS_MAY, "ann", "bob");
        ann.chat("yard");
        assertThat(bob.chat("yard").outcome()).isEqualTo("486 122 too many participants");
    }

    @Test
    void usersWhomTheServerDoesNotKnow() {
        site.bind("nora", "nora", "auto");
        SipRequest unasserted = ann.invite("chat", "yard");
        String unknown = "404 141 user unknown to the participating function";

        assertThat(phone("eve").chat("yard").outcome()).isEqualTo(unknown);
        assertThat(phone("nora").chat("yard").outcome())
                .as("bound, with no profile")
                .isEqualTo(unknown);
        assertThat(ann.call(unasserted.withHeaders(unasserted.headers().without("P-Asserted-Identity")))
                        .outcome())
                .as("From is not believed")
                .isEqualTo(unknown);
    }

    @ParameterizedTest
    @CsvSource({
        "AMR-WB/16000, AMR/8000",
        "AMR-WB/16000, AMR-WB/16000/2",
        "c=IN IP4 192.0.2.1, c=IN IP4 224.0.0.1",
        "RTP/AVP, TCP/RTP/AVP"
    })
    void anOfferWithoutSpeechThatCanBeCarried(String good, String bad) {
        Body body = Texts.multipart(
                "application/sdp",
                Texts.sdp(5000, "").replace(good, bad),
                Texts.INFO,
                Texts.info(Texts.call("chat", "yard")));
        assertThat(ann.call(ann.invite("chat", "yard").withBody(body)).opening.status())
                .isEqualTo(488);
    }

    @Test
    void aCallWithoutTheFeatureTags() {
        SipRequest invite = ann.invite("chat", "yard");
        assertThat(ann.call(invite.withHeaders(invite.headers().set("Accept-Contact", "*;+g.3gpp.mcptt")))
                        .opening
                        .status())
                .isEqualTo(403);

        invite = ann.invite("chat", "yard");
        String both = "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";+g.3gpp.mcptt;require;explicit";
        assertThat(ann.call(invite.withHeaders(invite.headers().set("Accept-Contact", both)))
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void withNoPortsLeftACallIsRefusedCleanly() {
        relay.capacity = 1;

        Exchange prearranged = ann.prearranged("fire").opening;
        assertThat(prearranged.outcome()).isEqualTo("500 no media ports are left");
        assertThat(prearranged.header("Retry-After")).isNotEmpty();
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
        assertThat(bob.chat("yard").outcome()).isEqualTo("500 no media ports are left");
    }

    @Test
    void aBodyCannotMakeOneUserAnother() {
        String asAnn = Texts.uri("mcptt-calling-user-id", "ann");
        assertThat(bob.call(bob.invite(Phone.PARTICIPATING, Texts.call("chat", "mess") + asAnn))
                        .outcome())
                .startsWith("403 116");

        bob.call(bob.invite(Phone.PARTICIPATING, Texts.call("prearranged", "fire") + asAnn));
        assertThat(ann.invitation().invitation.body()).contains(Texts.uri("mcptt-calling-user-id", "bob"));
    }

    @Test
    void aRadioCannotAddressTheControllingFunction() {
        String asAnn = Texts.call("chat", "mess") + Texts.uri("mcptt-calling-user-id", "ann");
        SipRequest posing = bob.invite(CONTROLLING, asAnn);
        posing = posing.withHeaders(posing.headers()
                .set("P-Asserted-Identity", "<sip:participating@mcptt.example.org>")
                .with("Origin", "local"));

        assertThat(bob.call(posing).outcome()).isEqualTo(ACCESS_POLICY);
        assertThat(send(bob.subscription(CONTROLLING, "mess", 60)).outcome()).isEqualTo(ACCESS_POLICY);
        assertThat(send(bob.request("PUBLISH", CONTROLLING)
                                .with("Event", "presence")
                                .withBody(Texts.body(Texts.INFO, Texts.info(asAnn))))
                        .outcome())
                .isEqualTo(ACCESS_POLICY);
    }

    @Test
    void aRadioCannotPoseAsAControllingFunction() {
        SipRequest invite = bob.invite(
                Phone.PARTICIPATING, Texts.call("prearranged", "ann") + Texts.uri("mcptt-calling-group-id", "fire"));

        assertThat(bob.call(invite.withHeaders(invite.headers().set("Contact", bob.contact() + ";isfocus")))
                        .outcome())
                .isEqualTo(ACCESS_POLICY);
        assertThat(ann.invitations).isEmpty();
    }

    @Test
    void theDraftCatalogueWordsWhatDiffersAndLeavesTheRest() {
        engine.services.catalogues.add(new DraftWarnings(), 10);
        site.profile("ann", 1, 8, "", "fire");
        site.profile("bob", 4, 8, "<Status>false</Status>");
        Line call = ann.chat("yard");

        assertThat(ann.chat("mess").outcome()).isEqualTo("486 105 maximum simultaneous MCPTT sessions reached");
        assertThat(bob.chat("yard").outcome()).isEqualTo("403 101 user not authorised to make group calls");
        assertThat(bob.prearranged("fire").outcome())
                .isEqualTo("403 101 user not authorised to make pre-arranged group calls");
        call.hangUp();
        assertThat(call.subscribe("yard", 60).outcome()).isEqualTo("404 137 the indicated group call does not exists");
        assertThat(ann.chat("nowhere").outcome()).isEqualTo("404 113 group document does not exist");
    }
}
