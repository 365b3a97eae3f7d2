package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** TS 24.379 clause 9.2.2, RFC 3903, and documents that change under running calls. */
class AffiliationTest extends Rig {
    private static final String NOT_YOURS = "403 100 function not allowed due to user authorisation";

    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.prearranged("fire", "", "ann", "bob", "cat");
        site.chat("yard", "ann");
        site.chat("mess", "ann");
        site.chat("officers", "bob");
        ann = subscriber("ann");
        ann.signIn("ann");
        bob = user("bob", "fire");
    }

    @Test
    void theStatusFollowsEachPublicationAndEchoesItsId() {
        Line status = ann.open(ann.statusSubscription("ann", Phone.FOREVER));

        Exchange published = ann.affiliate("fire", "yard");
        seconds(1);
        ann.affiliate("yard");
        seconds(1);

        assertThat(List.of(published.outcome(), published.header("Expires"))).containsExactly("200", "4294967295");
        assertThat(status.statuses())
                .containsExactly(
                        "",
                        "fire affiliating, yard affiliating",
                        "fire affiliated, yard affiliated",
                        "yard affiliated, fire deaffiliating",
                        "yard affiliated");
        assertThat(status.last("NOTIFY").header("Event")).isEqualTo("presence");
        assertThat(status.last("NOTIFY").body())
                .contains(
                        "entity=\"sip:ann@mcptt.example.org\"",
                        "<tuple id=\"urn:uuid:ann\">",
                        "=\"urn:3gpp:ns:mcpttPresInfo:1.0\"",
                        ":p-id>p1</");
    }

    @Test
    void entityTagsRefreshModifyAndRemove() {
        String first = ann.affiliate("fire").header("SIP-ETag");

        String second = send(ann.publish("presence", Phone.FOREVER).with("SIP-If-Match", first))
                .header("SIP-ETag");
        assertThat(ann.status()).isEqualTo("fire affiliated");
        assertThat(send(ann.affiliation("ann", "mess").with("SIP-If-Match", first))
                        .status())
                .isEqualTo(412);
        assertThat(send(bob.publish("presence", 0).with("SIP-If-Match", second)).status())
                .as("another user's tag")
                .isEqualTo(412);
        String third = send(ann.affiliation("ann", "yard").with("SIP-If-Match", second))
                .header("SIP-ETag");
        assertThat(ann.status()).isEqualTo("yard affiliated");

        assertThat(send(ann.publish("presence", 0).with("SIP-If-Match", third)).header("Expires"))
                .isEqualTo("0");
        assertThat(ann.status()).isEmpty();
        assertThat(send(ann.publish("presence", Phone.FOREVER).with("SIP-If-Match", third))
                        .status())
                .isEqualTo(412);
        assertThat(send(ann.publish("presence", Phone.FOREVER)).status())
                .as("neither tag nor body")
                .isEqualTo(400);
    }

    @Test
    void anythingShorterThanForeverIsTooBrief() {
        SipRequest publish = ann.affiliation("ann", "fire");

        for (Headers headers : List.of(
                publish.headers().set("Expires", "4294967294"),
                publish.headers().without("Expires"))) {
            Exchange refused = send(publish.withHeaders(headers));
            assertThat(refused.status() + " " + refused.header("Min-Expires")).isEqualTo("423 4294967295");
        }
        assertThat(send(publish.withHeaders(publish.headers().set("Expires", "4294967296")))
                        .header("Expires"))
                .isEqualTo("4294967295");
    }

    @Test
    void nobodyActsForAnotherByRequestUriOrBody() {
        for (SipRequest own : List.of(ann.affiliation("ann", "fire"), ann.statusSubscription("ann", 0))) {
            assertThat(send(new SipRequest(own.method(), SipUri.parse(bob.identity()), own.headers(), own.body()))
                            .outcome())
                    .isEqualTo(NOT_YOURS);
            assertThat(ann.open(new SipRequest(own.method(), SipUri.parse(ann.identity()), own.headers(), own.body()))
                            .outcome())
                    .isEqualTo("200");
        }
        SipRequest publish = ann.affiliation("ann", "fire");

        assertThat(send(ann.affiliation("bob")).outcome()).isEqualTo(NOT_YOURS);
        assertThat(send(ann.statusSubscription("bob", 0)).outcome()).isEqualTo(NOT_YOURS);
        assertThat(send(publish.withBody(Texts.body(
                                "multipart/mixed;boundary=b",
                                Texts.of(publish).replace("entity=\"sip:ann", "entity=\"sip:bob"))))
                        .outcome())
                .isEqualTo(NOT_YOURS);
        assertThat(send(publish.withBody(Texts.body(
                                "multipart/mixed;boundary=b", Texts.of(publish).replace("uuid:ann", "uuid:other"))))
                        .outcome())
                .isEqualTo(NOT_YOURS);
        assertThat(bob.status()).isEqualTo("fire affiliated");
    }

    @Test
    void onlyGroupsThatHaveTheUserAreAffiliated() {
        site.group("mess", "<gi:on-network-disabled/>", Site.MEMBERS_MAY, "ann");

        assertThat(ann.affiliate("officers", "nowhere", "sip:x@elsewhere.example", "mess", "yard")
                        .outcome())
                .isEqualTo("200");

        assertThat(ann.status()).isEqualTo("yard affiliated");
    }

    @Test
    void n2KeepsWhatTheUserHasAndSaysThatTheRestWasCut() {
        site.profile("ann", 4, 2, "");
        ann.affiliate("mess");

        assertThat(ann.affiliate("fire", "yard", "mess").outcome())
                .isEqualTo("200 102 too many simultaneous affiliations");
        assertThat(ann.status()).isEqualTo("fire affiliated, mess affiliated");

        site.profile("ann", 4, 1, "");
        assertThat(ann.status()).isEqualTo("fire affiliated");
    }

    @Test
    void n2CountsAllClientsAndTheFilterPicksOne() {
        site.profile("ann", 4, 2, "");
        Phone console = phone("console");
        console.signIn("ann");
        ann.affiliate("fire");

        send(console.affiliation("ann", "yard", "mess", "fire"));

        assertThat(ann.status()).isEqualTo("fire affiliated, yard affiliated, fire affiliated");
        String filter =
                "<filter-set xmlns=\"urn:ietf:params:xml:ns:simple-filter\"><filter id=\"1\"><what><include>//pidf:presence/pidf:tuple[@id=\"urn:uuid:console\"]</include></what></filter></filter-set>";
        Line filtered = ann.open(ann.statusSubscription("ann", 600)
                .withBody(Texts.multipart(Texts.INFO, Texts.info(""), "application/simple-filter+xml", filter)));
        assertThat(filtered.statuses()).containsExactly("yard affiliated, fire affiliated");
    }

    @Test
    void affiliatingBringsTheUserIntoARunningCallAndDeaffiliatingTakesThemOut() {
        user("cat", "fire");
        Line watch = bob.prearranged("fire").subscribe("fire", 600);

        ann.affiliate("fire");
        seconds(1);
        assertThat(ann.invitation().invitation.body()).contains(Texts.uri("mcptt-calling-user-id", "bob"));
        ann.affiliate();

        assertThat(ann.invitation().wasHungUp()).isTrue();
        assertThat(watch.rosters()).endsWith("2 partial +ann", "3 partial -ann");
    }

    @Test
    void aChatJoinShowsInTheStatusAndDeaffiliatingLeavesTheChat() {
        Line call = ann.chat("yard");
        assertThat(ann.status()).isEqualTo("yard affiliated");

        ann.affiliate();

        assertThat(call.wasHungUp()).isTrue();
    }

    @Test
    void anImplicitAffiliationCanBeEndedAndStaysEnded() {
        bob.affiliate("officers");
        site.profile("bob", 3, 8, "", "fire");

        assertThat(bob.status()).isEqualTo("officers affiliated");
    }

    @Test
    void aChangedProfileOrGroupChangesImplicitAffiliationsAtOnce() {
        site.profile("bob", 4, 8, "", "yard", "officers");
        assertThat(bob.status()).isEqualTo("officers affiliated");

        site.chat("yard", "ann", "bob");

        assertThat(bob.status()).isEqualTo("officers affiliated, yard affiliated");
    }

    @Test
    void aMemberWhoIsRemovedIsDroppedFromTheCallAndTheFloor() {
        ann.affiliate("fire");
        Phone cat = user("cat", "fire");
        Line talker = ann.prearranged("fire");
        talker.press();

        site.prearranged("fire", "", "bob", "cat");

        assertThat(talker.wasHungUp()).isTrue();
        assertThat(ann.status()).isEmpty();
        assertThat(cat.invitation().floorMessages()).endsWith("TAKEN ann", "IDLE");
        assertThat(cat.invitation().wasHungUp()).isFalse();
    }

    @Test
    void aRadioRemovedFromTheBindingsIsDropped() {
        Line call = bob.chat("officers");
        site.unbind("bob");

        assertThat(call.wasHungUp()).isTrue();
        if (!isClustered()) {
            assertThat(store.kept).doesNotContainKey("group sip:officers@mcptt.example.org");
        }
    }

    @Test
    void disablingAGroupEndsItsCallAndKeepsItsAffiliations() {
        ann.affiliate("fire");
        Line call = ann.prearranged("fire");

        site.prearranged("fire", "<gi:on-network-disabled/>", "ann", "bob");
        assertThat(call.wasHungUp()).isTrue();
        site.prearranged("fire", "", "ann", "bob");

        assertThat(ann.prearranged("fire").outcome()).isEqualTo("200");
    }

    @Test
    void aBrokenDocumentChangesNothing() {
        Line call = ann.chat("yard");
        site.write("groups/yard.xml", "<group>");
        site.write("users/ann.xml", "");

        assertThat(call.wasHungUp()).isFalse();
        assertThat(ann.status()).isEqualTo("yard affiliated");
    }

    @Test
    void aRadioThatKeepsRestartingDoesNotPileUpSubscriptions() {
        List<Line> all = Stream.generate(() -> ann.open(ann.statusSubscription("ann", Phone.FOREVER)))
                .limit(20)
                .toList();

        assertThat(reading("dialogs")).isEqualTo(8L);
        assertThat(all.get(19).last("NOTIFY").header("Subscription-State")).startsWith("active");
    }
}
