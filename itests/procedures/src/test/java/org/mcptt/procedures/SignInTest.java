package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** TS 24.379 clause 7.3. */
class SignInTest extends Rig {
    private static final String FAILED = "403 101 service authorisation failed";
    private static final String UNKNOWN = "404 141 user unknown to the participating function";

    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.prearranged("fire", Site.setting("on-network-hang-timer", "PT9H"), "ann", "bob", "cat");
        ann = subscriber("ann", "fire");
        bob = user("bob", "fire");
    }

    @AfterEach
    void registrationsRunOut() {
        seconds(600);
    }

    @Test
    void aThirdPartyRegisterSignsInWithTheProfilesAffiliations() {
        assertThat(ann.prearranged("fire").outcome()).isEqualTo(UNKNOWN);

        Exchange registered = ann.register("good-ann", 600);

        assertThat(List.of(registered.outcome(), registered.header("Expires"), registered.header("Contact")))
                .containsExactly("200", "600", "<sip:scscf.example.org>;expires=600");
        assertThat(ann.status()).isEqualTo("fire affiliated");
        assertThat(ann.prearranged("fire").outcome()).isEqualTo("200");
    }

    @Test
    void theClientsRegisterMayBeOnePartAmongOthersAndHaveParts() {
        String own = ann.ownRegister("", 600).strip()
                + "\r\nContent-Type: multipart/mixed;boundary=own\r\n\r\n--own\r\nContent-Type: application/mikey\r\n\r\nkeys\r\n--own\r\nContent-Type: "
                + Texts.INFO + "\r\n\r\n" + ann.credentials("good-ann") + "\r\n--own--";
        Body body = Texts.multipart(
                "application/3gpp-ims+xml", "<ims-3gpp/>", "message/sip", "SIP/2.0 200 OK\r\n\r\n", "message/sip", own);

        assertThat(send(ann.thirdPartyRegister(600).withBody(body)).outcome()).isEqualTo("200");
        assertThat(ann.status()).isEqualTo("fire affiliated");
    }

    @Test
    void aBadTokenAnUnknownUserAndADisabledOneAreRefused() {
        site.profile("cat", 4, 8, "<Status>false</Status>");

        assertThat(ann.register("forged", 600).outcome()).isEqualTo(FAILED);
        assertThat(send(ann.settings("forged", "automatic", 600)).outcome()).isEqualTo(FAILED);
        assertThat(send(ann.settings("", "automatic", 600)).outcome())
                .as("no token")
                .isEqualTo(UNKNOWN);
        assertThat(ann.signIn("cat").outcome()).isEqualTo(FAILED);
        assertThat(ann.register("good-nobody", 600).outcome()).isEqualTo(UNKNOWN);
        assertThat(ann.signIn("nobody").outcome()).isEqualTo(UNKNOWN);
        assertThat(ann.prearranged("fire").outcome()).isEqualTo(UNKNOWN);
    }

    @Test
    void aSignInWaitsForTheIssuersKeysAndHoldsUpNobodyElse() {
        CompletableFuture<Boolean> fetch = new CompletableFuture<>();
        tokens = (token, now) -> {
            if (!fetch.isDone()) {
                throw new NotYetException(fetch);
            }
            return Lookup.failed();
        };

        Exchange waiting = ann.signIn("ann");
        assertThat(bob.status()).isEqualTo("fire affiliated");
        assertThat(waiting.isAnswered()).isFalse();
        fetch.complete(false);
        time.settle();

        assertThat(waiting.outcome()).isEqualTo("500 the token issuer's keys cannot be retrieved");
    }

    @Test
    void thePublishedAnswerModeIsHonouredAndCanBeChanged() {
        String tag = send(ann.settings("good-ann", "manual", 600)).header("SIP-ETag");
        bob.prearranged("fire").hangUp();
        send(ann.settings("", "auto-answer", 600).with("SIP-If-Match", tag));
        bob.prearranged("fire");

        assertThat(ann.invitations)
                .extracting(line -> line.invitation.header("Answer-Mode"))
                .containsExactly("Manual", "Auto");
    }

    @Test
    void withoutACoreARadioIsReachedAtTheContactOfItsRegister() {
        configure("sip.outbound-proxy", "");
        assertThat(ann.register("", 600).outcome()).as("no token yet").isEqualTo("200");
        ann.signIn("ann");
        SipRequest direct = bob.thirdPartyRegister(600);
        send(direct.withHeaders(
                direct.headers().set("From", "<" + bob.identity() + ">;tag=1").set("Contact", bob.contact())));

        bob.prearranged("fire").hangUp();
        ann.prearranged("fire");

        assertThat(ann.invitation().invitation.request.uri()).hasToString("sip:ann@192.0.2.1:5070");
        assertThat(bob.invitation().invitation.request.uri()).hasToString("sip:bob@192.0.2.1:5070");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "unregister",
                "unregister with a stale token",
                "bare unregister",
                "log off",
                "registration expires",
                "publication expires",
                "profile is removed",
                "profile is disabled"
            })
    void everyWayOutEndsTheClientsCallsAffiliationsAndSubscriptions(String how) {
        user("cat", "fire");
        ann.register(how.startsWith("publication") ? "" : "good-ann", how.startsWith("registration") ? 100 : 600);
        String tag = send(ann.settings("good-ann", "automatic", how.startsWith("publication") ? 100 : 600))
                .header("SIP-ETag");
        Line status = ann.open(ann.statusSubscription("ann", Phone.FOREVER));
        Line call = bob.prearranged("fire");
        seconds(99);
        assertThat(ann.invitation().wasHungUp()).isFalse();

        switch (how) {
            case "unregister" -> ann.register("", 0);
            case "unregister with a stale token" -> ann.register("expired", 0);
            case "bare unregister" -> send(ann.thirdPartyRegister(0));
            case "log off" -> send(ann.publish("poc-settings", 0).with("SIP-If-Match", tag));
            case "profile is removed" -> site.delete("users/ann.xml");
            case "profile is disabled" -> site.profile("ann", 4, 8, "<Status>false</Status>", "fire");
            default -> seconds(1);
        }

        assertThat(ann.invitation().wasHungUp()).isTrue();
        assertThat(call.wasHungUp()).isFalse();
        assertThat(status.last("NOTIFY").header("Subscription-State")).isEqualTo("terminated;reason=noresource");
        if (!isClustered()) {
            assertThat(store.kept).doesNotContainKey("user sip:ann@mcptt.example.org");
            assertThat(store.kept.get("group sip:fire@mcptt.example.org"))
                    .doesNotContainKey("affiliated sip:ann@mcptt.example.org");
        }
        assertThat(ann.prearranged("fire").outcome()).isEqualTo(UNKNOWN);
    }

    @Test
    void refreshesAndANewTokenKeepTheCall() {
        ann.register("good-ann", 100);
        String tag = send(ann.settings("", "manual", 100)).header("SIP-ETag");
        Line call = ann.prearranged("fire");

        seconds(90);
        ann.register("", 100);
        Exchange refreshed = send(ann.publish("poc-settings", 50).with("SIP-If-Match", tag));
        seconds(90);
        ann.register("good-ann", 100);
        seconds(90);

        assertThat(refreshed.header("SIP-ETag")).isNotEmpty().isNotEqualTo(tag);
        assertThat(call.wasHungUp())
                .as("the settings lapsed, and the REGISTER's token still stands")
                .isFalse();
    }

    @Test
    void aStaleEntityTagGets412AlsoAfterSignOut() {
        String tag = ann.signIn("ann").header("SIP-ETag");
        assertThat(send(ann.publish("poc-settings", 60).with("SIP-If-Match", "other"))
                        .status())
                .isEqualTo(412);

        send(ann.publish("poc-settings", 0).with("SIP-If-Match", tag));

        assertThat(send(ann.publish("poc-settings", 60).with("SIP-If-Match", tag))
                        .status())
                .isEqualTo(412);
    }

    @Test
    void aUserMayHaveSeveralClientsAndOneSignsOutAlone() {
        Phone console = phone("console");
        ann.register("good-ann", 600);
        console.register("good-ann", 600);
        Line watch = bob.prearranged("fire").subscribe("fire", 600);

        console.register("", 0);
        seconds(1);

        assertThat(console.invitation().wasHungUp()).isTrue();
        assertThat(ann.invitation().wasHungUp()).isFalse();
        assertThat(watch.rosters()).startsWith("1 full +ann +bob").noneMatch(roster -> roster.contains("-ann"));
    }

    @Test
    void aRadioHandedToTheNextShiftIsNoLongerTheLastUsers() {
        subscriber("cat");
        ann.signIn("ann");
        Line call = ann.prearranged("fire");

        assertThat(ann.signIn("cat").outcome()).isEqualTo("200");

        assertThat(call.wasHungUp()).isTrue();
        assertThat(bob.prearranged("fire").opening.status()).isEqualTo(480);
        assertThat(ann.prearranged("fire").outcome()).as("cat's radio now").startsWith("403 120");
    }

    @Test
    void aTokenTakesABoundRadioUntilItsUserSignsOut() {
        Phone cat = user("cat", "fire");
        bob.register("good-ann", 600);
        cat.prearranged("fire").hangUp();
        bob.register("", 0);
        cat.prearranged("fire");

        assertThat(bob.invitations)
                .extracting(line -> Texts.found("request-uri[^:]*:(\\w+)", line.invitation.body())
                        .get(0))
                .containsExactly("ann", "bob");
    }

    @Test
    void aRadioThatEndsItsOldContactAndRegistersANewOneStaysInItsCall() {
        site.chat("yard", "zed");
        Phone zed = subscriber("zed", "yard");
        zed.register("good-zed", 600);
        Line call = zed.chat("yard");
        SipRequest moved = zed.request("REGISTER", SipUri.parse("sip:ims.example.org"));

        Exchange register = send(moved.withHeaders(moved.headers()
                        .set("To", "<" + zed.identity() + ">")
                        .set("Contact", zed.contact() + ";+g.3gpp.mcptt;expires=0, <sip:zed@192.0.2.1:5072>"))
                .with("Expires", 600));
        assertThat(register.header("Contact")).contains(":5072", "expires=600");
        assertThat(call.wasHungUp()).isFalse();
        assertThat(zed.status()).isEqualTo("yard affiliated");
    }
}
