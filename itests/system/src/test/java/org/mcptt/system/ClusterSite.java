package org.mcptt.system;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.AffiliationWatch;
import org.mcptt.client.Call;
import org.mcptt.client.Radio;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;
import org.mcptt.demo.TokenIssuer;
import org.mcptt.demo.Trio;

/** Three real distributions behind real Kamailio, and the sample fleet's radios. */
final class ClusterSite implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    final Trio trio;
    final Kamailio kamailio = new Kamailio();
    final SampleFleet fleet = new SampleFleet(FreePorts.next(), kamailio.accessPort, WireTap.NONE);
    final BlockingQueue<Call> invited = new LinkedBlockingQueue<>();

    final Map<ServerProcess, String> passwords = new HashMap<>();

    private final TokenIssuer issuer = new TokenIssuer();

    ClusterSite(String name) throws Exception {
        trio = new Trio(Outside.ARCHIVE, Path.of("target/servers", name).toAbsolutePath());
        trio.set("sip.outbound-proxy", "sip:127.0.0.1:" + kamailio.corePort);
        for (ServerProcess server : trio.servers()) {
            issuer.vouchTo(server);
            passwords.put(server, server.addUser("viewer", "viewer"));
            // Three servers share the machine with their test.
            server.setVariable("EXTRA_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        }
        trio.start();
        kamailio.start(trio.servers().toArray(ServerProcess[]::new));
    }

    Radio signIn(String name) throws Exception {
        Radio radio = kamailio.register(fleet, name, Optional.of(issuer.tokenFor(SampleFleet.user(name))))
                .onInvitation(invited::add);
        AffiliationWatch status = radio.account().watchAffiliations();
        await().until(() -> !status.affiliated().isEmpty());
        return radio;
    }

    static Call join(Radio radio) throws Exception {
        Call call = radio.call(SampleFleet.STATION, SessionType.CHAT);
        WithServer.result(call.connected());
        return call;
    }

    Call nextInvitation() throws Exception {
        Call call = requireNonNull(invited.poll(15, TimeUnit.SECONDS), "no invitation came");
        WithServer.result(call.connected());
        return call;
    }

    static Set<GroupId> affiliationsOf(Radio radio) throws Exception {
        AffiliationWatch fetched = radio.account().fetchAffiliations();
        WithServer.result(fetched.ended());
        return fetched.affiliated();
    }

    /** As a user would, it presses again until the call has come back. */
    static void talksAgain(Call talker, Call... listeners) throws Exception {
        await().atMost(PATIENCE).ignoreExceptions().untilAsserted(() -> Voices.talks(talker, listeners));
    }

    long total(String series) throws InterruptedException {
        return Trio.total(trio.readings(series));
    }

    @Override
    public void close() {
        fleet.close();
        kamailio.close();
        trio.close();
    }
}
