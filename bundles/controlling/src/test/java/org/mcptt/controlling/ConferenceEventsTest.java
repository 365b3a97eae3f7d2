package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** TS 24.379 clauses 10.1.3 and 6.3.3.4, and RFC 6665. */
class ConferenceEventsTest extends Rig {
    private static final long FOREVER = Phone.FOREVER;
    private static final String NOT_ALLOWED = "403 138 subscription of conference events not allowed";

    private Phone ann;
    private Phone bob;
    private Phone cat;
    private Line call;

    @BeforeEach
    void annIsInTheCall() {
        site.chat("yard", "ann", "bob", "cat", "dan<gi:participant-type>dispatcher</gi:participant-type>");
        ann = user("ann");
        bob = user("bob");
        cat = user("cat");
        call = ann.chat("yard");
    }

    @Test
    void theAnswerAndTheFirstNotificationHaveWhatTheClausesAsk() {
        Line watch = call.subscribe("yard", FOREVER);

        assertThat(watch.opening.header("Expires")).isEqualTo("4294967295");
        assertThat(watch.session()).isEqualTo(call.session());
        Delivery notify = watch.last("NOTIFY");
        assertThat(wire.fromServer).containsSubsequence(watch.opening.response(), notify.request);
        assertThat(notify.request.from().tag())
                .isPresent()
                .isEqualTo(watch.opening.response().to().tag());
        assertThat(notify.request.contact().orElseThrow().sipUri()).isEqualTo(call.session());
        assertThat(Stream.of("Event", "Subscription-State", "Expires", "P-Asserted-Identity", "P-Preferred-Service")
                        .map(notify::header))
                .containsExactly(
                        "conference",
                        "active;expires=4294967295",
                        "3600",
                        "<sip:controlling@mcptt.example.org>",
                        Phone.ICSI);
        assertThat(notify.body())
                .contains(
                        Texts.uri("mcptt-request-uri", "ann") + Texts.uri("mcptt-calling-group-id", "yard"),
                        "entity=\"sip:yard@mcptt.example.org\"")
                .containsPattern(
                        "<user entity=\"sip:ann@mcptt.example.org\"><endpoint entity=\"[^\"]+\"><status>connected</status></endpoint></user>");
    }

    @Test
    void theFirstIsFullAndLaterOnesArePartial() {
        Line watch = call.subscribe("yard", FOREVER);
        Line joined = bob.chat("yard");
        seconds(1);
        joined.hangUp();

        assertThat(watch.rosters()).containsExactly("1 full +ann", "2 partial +bob", "3 partial -bob");
        assertThat(watch.last("NOTIFY").body()).contains("<users state=\"partial\">");
    }

    @Test
    void aSettingMakesThemAllFull() {
        configure("conference.always-full", "true");
        Line watch = call.subscribe("yard", FOREVER);
        bob.chat("yard");

        assertThat(watch.rosters()).containsExactly("1 full +ann", "2 full +ann +bob");
    }

    @Test
    void aBurstOfChangesIsMergedAndChangesThatCancelOutSendNothing() {
        Line watch = call.subscribe("yard", FOREVER);
        Line first = bob.chat("yard");
        cat.chat("yard");
        user("dan").chat("yard").hangUp();
        first.hangUp();
        seconds(0.1);
        bob.chat("yard").hangUp();
        seconds(1);

        assertThat(watch.rosters()).containsExactly("1 full +ann", "2 partial +bob", "3 partial -bob +cat");
    }

    @Test
    void aSlowSubscriberHasOneNotificationOnItsWayAndMissesNothing() {
        ann.silent = true;
        Line watch = call.subscribe("yard", FOREVER);
        bob.chat("yard");
        seconds(1);
        cat.chat("yard");
        seconds(1);
        assertThat(watch.rosters()).hasSize(1);

        watch.last("NOTIFY").reply(SipResponse.of(200));

        assertThat(watch.rosters()).containsExactly("1 full +ann", "2 partial +bob +cat");
    }

    @Test
    void aRefusedNotificationSkipsNoVersion() {
        Line watch = call.subscribe("yard", FOREVER);
        ann.silent = true;
        bob.chat("yard");

        watch.last("NOTIFY").reply(SipResponse.of(500));
        seconds(1);

        assertThat(watch.rosters()).containsExactly("1 full +ann", "2 partial +bob", "2 full +ann +bob");
    }

    @Test
    void aSubscriberThatIsGoneIsForgotten() {
        ann.silent = true;
        Line watch = call.subscribe("yard", FOREVER);

        watch.last("NOTIFY").reply(SipResponse.of(481));

        assertThat(reading("dialogs")).as("the call's three legs").isEqualTo(3L);
    }

    @Test
    void aFetchGetsOneNotificationAndLeavesNothing() {
        Line fetch = call.subscribe("yard", 0);
        assertThat(reading("dialogs")).isEqualTo(3L);
        bob.chat("yard");

        assertThat(fetch.opening.header("Expires")).isEqualTo("0");
        assertThat(fetch.rosters()).containsExactly("1 full +ann");
        assertThat(fetch.last("NOTIFY").header("Subscription-State")).isEqualTo("terminated;reason=timeout");
    }

    @Test
    void aRefreshBringsTheWholeRosterAndNewTimeAndExpiryEndsIt() {
        Line watch = call.subscribe("yard", 60);
        seconds(50);
        assertThat(watch.send(watch.request("SUBSCRIBE")
                                .with("Event", "conference")
                                .with("Expires", 100))
                        .header("Expires"))
                .isEqualTo("100");
        seconds(99);
        assertThat(watch.last("NOTIFY").header("Subscription-State")).isEqualTo("active;expires=100");

        seconds(1);

        assertThat(watch.rosters()).containsExactly("1 full +ann", "2 full +ann", "3 full +ann");
        assertThat(watch.last("NOTIFY").header("Subscription-State")).isEqualTo("terminated;reason=timeout");
    }

    @Test
    void unsubscribingEndsIt() {
        Line watch = call.subscribe("yard", FOREVER);

        assertThat(watch.send(watch.request("SUBSCRIBE")
                                .with("Event", "conference")
                                .with("Expires", 0))
                        .status())
                .isEqualTo(200);

        assertThat(watch.last("NOTIFY").header("Subscription-State")).startsWith("terminated");
        assertThat(watch.send(watch.request("SUBSCRIBE")
                                .with("Event", "conference")
                                .with("Expires", 60))
                        .status())
                .isEqualTo(481);
    }

    @Test
    void oneWhoLeavesLearnsNoMoreAndTheEndOfTheCallEndsTheRest() {
        Line watch = call.subscribe("yard", FOREVER);
        Line other = bob.chat("yard");
        Line othersWatch = other.subscribe("yard", FOREVER);

        other.hangUp();
        site.delete("groups/yard.xml");

        assertThat(othersWatch.rosters()).containsExactly("1 full +ann +bob", "terminated;reason=rejected");
        assertThat(watch.last("NOTIFY").header("Subscription-State")).isEqualTo("terminated;reason=noresource");
    }

    @Test
    void theLastToLeaveIsToldThatTheCallIsOver() {
        Line watch = call.subscribe("yard", FOREVER);
        call.hangUp();

        assertThat(watch.last("NOTIFY").header("Subscription-State")).isEqualTo("terminated;reason=noresource");
    }

    @Test
    void theServiceIdentityAndPreferredServiceStandInAndTheDefaultIsAnHour() {
        SipRequest subscribe = ann.subscription(Phone.PARTICIPATING, "yard", 1);
        Line watch = ann.open(subscribe.withHeaders(subscribe
                .headers()
                .without("Expires", "P-Asserted-Service")
                .with("P-Preferred-Service", Phone.ICSI)
                .set("Event", "conference;id=7")));

        assertThat(watch.opening.header("Expires")).isEqualTo("3600");
        assertThat(watch.last("NOTIFY").header("Event")).isEqualTo("conference;id=7");
    }

    @Test
    void aCallThatDoesNotExist() {
        site.chat("mess", "ann");
        String none = "404 137 the indicated group call does not exist";

        assertThat(send(ann.subscription(Phone.PARTICIPATING, "mess", 60)).outcome())
                .isEqualTo(none);
        assertThat(call.subscribe("mess", 60).outcome())
                .as("the session of another group")
                .isEqualTo(none);
        assertThat(send(ann.subscription(call.session().with("gr", "unknown"), "yard", 60))
                        .outcome())
                .isEqualTo(none);
    }

    @Test
    void thoseWhoMayNotSubscribe() {
        assertThat(send(bob.subscription(call.session(), "yard", 60)).outcome())
                .as("not a participant")
                .isEqualTo(NOT_ALLOWED);
        Line watch = call.subscribe("yard", 60);

        site.group("yard", "", Site.MEMBERS_MAY.replace("state>true", "state>false"), "ann");

        assertThat(watch.last("NOTIFY").header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(call.subscribe("yard", 60).outcome()).isEqualTo(NOT_ALLOWED);
    }

    @Test
    void theServiceAndTheFormatMustBeRight() {
        SipRequest subscribe = ann.subscription(call.session(), "yard", 60);

        assertThat(send(subscribe.withHeaders(subscribe.headers().without("P-Asserted-Service")))
                        .status())
                .isEqualTo(403);
        assertThat(send(subscribe.withHeaders(subscribe.headers().set("Accept", "text/plain")))
                        .status())
                .isEqualTo(406);
    }

    @Test
    void aPrivateUserIsAnonymousToAllButTheDispatcherAndThemselves() {
        Line watch = call.subscribe("yard", FOREVER);
        Line dispatcher = user("dan").chat("yard");
        seconds(1);
        Line hidden = bob.with("Privacy", "id").chat("yard");
        hidden.press();

        assertThat(hidden.subscribe("yard", 0).rosters()).containsExactly("1 full +ann +dan +bob");
        assertThat(dispatcher.subscribe("yard", 0).rosters()).containsExactly("1 full +ann +dan +bob");
        assertThat(dispatcher.floorMessages()).endsWith("TAKEN bob");
        assertThat(call.floorMessages()).endsWith("TAKEN anonymous");
        seconds(1);
        hidden.hangUp();
        assertThat(watch.rosters()).endsWith("3 partial +anonymous", "4 partial -anonymous");
        assertThat(watch.all("NOTIFY")).noneMatch(notify -> notify.body().contains("sip:bob"));
    }

    @Test
    void privacyHoldsForCallerAndCalledInAPrearrangedCall() {
        site.prearranged("fire", "", "eve", "fay", "gus");
        user("fay", "fire").with("Privacy", "header;id");
        Phone gus = user("gus", "fire");

        user("eve", "fire").with("Privacy", "id").prearranged("fire");

        assertThat(gus.invitation().invitation.request.headers()
                        + gus.invitation().invitation.body())
                .doesNotContain("sip:eve")
                .contains("@anonymous.invalid");
        String roster = gus.invitation().subscribe("fire", 0).last("NOTIFY").body();
        assertThat(Set.copyOf(Texts.found("<user entity=\"(sip:anonymous[^\"]+)", roster)))
                .hasSize(2);
    }
}
