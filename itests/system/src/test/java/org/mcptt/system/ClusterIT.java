package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.SipUri;
import org.mcptt.client.Call;
import org.mcptt.client.FloorButton;
import org.mcptt.client.PreEstablished;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;

/** One cluster for all the tests, which leave it whole. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ClusterIT {
    private static final SipUri PRE_ESTABLISHED = SipUri.parse("sip:pre-established@mcptt.example.org");

    private ClusterSite site;
    private Radio engine1;
    private Radio engine2;
    private Radio ladder1;
    private Radio chief1;

    @BeforeAll
    void start() throws Exception {
        Outside.require("kamailio");
        Browser.require();
        site = new ClusterSite("ClusterIT");
        engine1 = site.signIn("engine1");
        engine2 = site.signIn("engine2");
        ladder1 = site.signIn("ladder1");
        chief1 = site.signIn("chief1");
    }

    @AfterEach
    void noCallIsLeft() {
        await().untilAsserted(() -> assertThat(site.total("mcptt_calls")).isZero());
    }

    @AfterAll
    void stop() {
        Optional.ofNullable(site).ifPresent(ClusterSite::close);
    }

    @Test
    void theSameRadiosTalkAgainAfterTheCallsOwnerIsKilledInMidBurst() throws Exception {
        Call talker = ClusterSite.join(engine1);
        Call listener = ClusterSite.join(engine2);
        PreEstablished session = ladder1.preEstablish(PRE_ESTABLISHED);
        WithServer.result(session.established());
        Call referred = session.call(SampleFleet.STATION, SessionType.CHAT);
        WithServer.result(referred.connected());
        RosterWatch roster = listener.watchRoster();
        await().until(() -> roster.users().size() == 3);
        WithServer.result(chief1.account().affiliate(List.of(SampleFleet.STATION)));
        WithServer.result(engine2.emergency().raise(SampleFleet.STATION));
        Voices.takesFloor(talker, listener, referred);
        Voices.isHeard(talker, listener, referred);

        site.trio.busiest().kill();

        await().atMost(ClusterSite.PATIENCE).untilAsserted(() -> {
            assertThat(talker.floor().state()).isEqualTo(FloorButton.State.HAS_NO_PERMISSION);
            assertThat(referred.floor().talker()).isEmpty();
        });
        ClusterSite.talksAgain(listener, talker, referred);
        Voices.talks(referred, talker, listener);
        assertThat(ClusterSite.affiliationsOf(chief1)).containsExactly(SampleFleet.STATION);
        assertThat(site.total("mcptt_emergency_alerts")).isOne();
        assertThat(site.total("mcptt_signed_in_clients")).isGreaterThanOrEqualTo(4);
        Call late = ClusterSite.join(chief1);
        await().until(() ->
                roster.users().equals(Set.of(engine1.user(), engine2.user(), ladder1.user(), chief1.user())));
        assertThat(roster.ended()).isNotDone();

        for (ServerProcess survivor :
                site.trio.servers().stream().filter(ServerProcess::isAlive).toList()) {
            assertThat(survivor.shell("mcptt:cluster")).containsOnlyOnce("absent");
            assertThat(survivor.shell("mcptt:emergencies")).containsOnlyOnce("engine2");
            assertThat(survivor.shell("mcptt:explain engine1 station")).contains("would be in the call");
        }
        ServerProcess owner = site.trio.busiest();
        ServerProcess other = site.trio.servers().stream()
                .filter(server -> server.isAlive() && !server.equals(owner))
                .findAny()
                .orElseThrow();
        try (Browser browser = new Browser(other)) {
            browser.signIn("viewer", site.passwords.get(other));
            browser.shows("#members", "ready", "absent", "1 call");
            browser.shows("#emergencies", "engine2");
            browser.shows("#overview", "ladder1");
            browser.photograph("cluster");
        }
        assertThat(other.shell("mcptt:calls --json")).contains("station").doesNotContain("1970-");
        assertThat(other.shell("mcptt:trace call station")).contains("INVITE");
        assertThat(other.shell("mcptt:patch incident station command")).contains("while one is absent");
        assertThat(other.shell("mcptt:cancel-emergency station")).contains("has been cancelled");
        assertThat(other.shell("mcptt:end-call station")).contains("has ended");
        WithServer.result(late.ended());
        session.release();
        WithServer.result(chief1.account().affiliate(List.of(SampleFleet.FIREGROUND)));
        site.trio.start();
    }

    @Test
    void aRollingRestartUnderLoadDropsNoCallAndFailsNoRequest() throws Exception {
        Call first = ClusterSite.join(engine1);
        Call second = ClusterSite.join(engine2);
        RosterWatch roster = second.watchRoster();
        AtomicBoolean going = new AtomicBoolean(true);
        FutureTask<Integer> load = new FutureTask<>(() -> {
            int rounds = 0;
            for (; going.get(); rounds++) {
                Call visit = ClusterSite.join(ladder1);
                RosterWatch fetched = visit.fetchRoster();
                WithServer.result(fetched.ended());
                assertThat(fetched.users()).hasSize(3);
                visit.leave();
                WithServer.result(visit.ended());
                assertThat(ClusterSite.affiliationsOf(chief1)).isNotEmpty();
                ClusterSite.talksAgain(first, second);
            }
            return rounds;
        });
        new Thread(load).start();
        try {
            for (ServerProcess server : site.trio.servers()) {
                server.terminate();
                await().atMost(ClusterSite.PATIENCE).until(() -> !server.isAlive());
                site.trio.start();
            }
        } finally {
            going.set(false);
        }
        assertThat(load.get(90, TimeUnit.SECONDS)).isGreaterThan(30);
        assertThat(List.of(first.ended(), second.ended(), roster.ended())).noneMatch(CompletableFuture::isDone);
        Voices.talks(first, second);
        await().until(() -> roster.users().size() == 2);
        List.of(first, second).forEach(Call::leave);
    }

    @Test
    void aPatchMadeAtOneMemberHasOneFloorAcrossAll() throws Exception {
        List<ServerProcess> servers = site.trio.servers();
        assertThat(servers.get(0).shell("mcptt:patch incident fireground command"))
                .startsWith("The groups are patched.");
        WithServer.result(chief1.account().affiliate(List.of(new GroupId("sip:command@mcptt.example.org"))));
        Call call = engine2.call(new GroupId("sip:incident@mcptt.example.org"), SessionType.PREARRANGED);
        WithServer.result(call.connected());
        Call[] members = {site.nextInvitation(), site.nextInvitation(), site.nextInvitation()};
        Voices.talks(call, members);
        for (Call member : members) {
            Voices.talks(member, call);
        }
        assertThat(servers.get(1).shell("mcptt:end-call incident")).contains("has ended");
        WithServer.result(call.ended());
        assertThat(servers.get(2).shell("mcptt:unpatch incident")).contains("has been undone");
    }

    @Test
    void whatWasAcknowledgedOutlivesAPowerFailureOfEveryMember() throws Exception {
        WithServer.result(engine1.account().affiliate(List.of(SampleFleet.FIREGROUND, SampleFleet.STATION)));
        WithServer.result(engine2.emergency().raise(SampleFleet.FIREGROUND));
        site.trio.servers().forEach(ServerProcess::kill);
        site.trio.start();
        assertThat(site.total("mcptt_emergency_alerts")).isOne();
        assertThat(ClusterSite.affiliationsOf(engine1))
                .containsExactlyInAnyOrder(SampleFleet.FIREGROUND, SampleFleet.STATION);
        WithServer.result(engine2.emergency().cancel(SampleFleet.FIREGROUND));
    }
}
