package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.AffiliationWatch;
import org.mcptt.client.Call;
import org.mcptt.client.Radio;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.TokenIssuer;

/** Real tokens, the real store and an XCAP server, through crashes and a full disk. */
class SignInIT extends WithServer {
    private static final int CREW = 400;
    private static final List<GroupId> GROUPS =
            List.of(new GroupId("sip:north@mcptt.example.org"), new GroupId("sip:south@mcptt.example.org"));
    private static final long FOREVER = 4_294_967_295L;

    private final TokenIssuer issuer = new TokenIssuer();
    private HttpServer xcap;

    /** The crew's groups are files, and their profiles come over XCAP. */
    @Override
    void prepare() throws IOException {
        issuer.vouchTo(server);

        String members = IntStream.range(0, CREW)
                .mapToObj(i -> "<entry uri=\"" + SampleFleet.user("crew" + i) + "\"/>")
                .collect(Collectors.joining());
        for (GroupId group : GROUPS) {
            Files.writeString(
                    server.home().resolve("etc/mcptt/groups/" + GROUPS.indexOf(group) + ".xml"),
                    "<group><list-service uri=\"" + group + "\"><list>" + members
                            + "</list><ruleset><rule><actions><join-handling>true</join-handling></actions></rule></ruleset></list-service></group>");
        }
        xcap = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        xcap.createContext("/", exchange -> {
            Matcher user = Pattern.compile("/users/(sip:crew[^/]*)")
                    .matcher(exchange.getRequestURI().getPath());
            byte[] profile = user.find()
                    ? ("<mcptt-user-profile XUI-URI=\"" + user.group(1) + "\"/>").getBytes(UTF_8)
                    : new byte[0];
            exchange.sendResponseHeaders(
                    profile.length > 0
                            ? 200
                            : (exchange.getRequestURI().getPath().contains("broken") ? 500 : 404),
                    profile.length > 0 ? profile.length : -1);
            exchange.getResponseBody().write(profile);
            exchange.close();
        });
        xcap.start();
        for (String key : List.of("xcap.profiles", "xcap.groups")) {
            server.set(key, "http://127.0.0.1:" + xcap.getAddress().getPort());
        }
    }

    @AfterAll
    void stopXcap() {
        xcap.stop(0);
    }

    private CompletableFuture<SipResponse> signIn(Radio radio) {
        return radio.account().register(Optional.of(issuer.tokenFor(radio.user())), FOREVER);
    }

    private static String outcome(CompletableFuture<SipResponse> request) throws Exception {
        return result(request.handle((accepted, refused) -> accepted != null
                ? "200"
                : refused.toString().replaceFirst(".*RefusedException: (\\d+) .*?\"(.*)\"", "$1 $2")));
    }

    private static Set<GroupId> affiliationsOf(Radio radio) throws Exception {
        AffiliationWatch fetched = radio.account().fetchAffiliations();
        result(fetched.accepted());
        result(fetched.ended());
        return fetched.affiliated();
    }

    @Test
    void everythingThatGotIts200IsThereAfterSigkill() throws Exception {
        Set<String> signedIn = ConcurrentHashMap.newKeySet();
        Set<String> affiliated = ConcurrentHashMap.newKeySet();
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Semaphore window = new Semaphore(40);
            for (int i = 10; affiliated.size() < 200; i++) {
                String name = "crew" + i;
                Radio radio = fleet.radio(name);
                assertThat(window.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
                (i % 2 == 0 ? signIn(radio) : radio.account().signIn(issuer.tokenFor(radio.user()), AnswerMode.AUTO))
                        .thenRun(() -> signedIn.add(name))
                        .thenCompose(done -> radio.account().affiliate(GROUPS))
                        .thenRun(() -> affiliated.add(name))
                        .whenComplete((done, failure) -> window.release());
            }
            server.kill();
            assertThat(window.availablePermits())
                    .as("requests were on their way")
                    .isLessThan(40);
        }

        server.start();

        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            assertThat(signedIn).containsAll(affiliated);
            for (String name : signedIn) {
                assertThat(affiliationsOf(fleet.radio(name)))
                        .as(name)
                        .containsAll(affiliated.contains(name) ? GROUPS : List.of());
            }
        }
    }

    @Test
    void aDiskThatTakesNoMoreRefusesWith500AndTheStoreRecovers() throws Exception {
        String process = Long.toString(server.processId());
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Radio before = fleet.radio("crew0");
            Radio refused = fleet.radio("crew1");
            Radio after = fleet.radio("crew2");
            result(signIn(before));

            // Past a file size limit, the kernel fails writes as it does on a full disk.
            Outside.run("prlimit", "--pid", process, "--fsize=1:unlimited");
            try {
                assertThat(outcome(signIn(refused))).isEqualTo("500 the store cannot be written");
                assertThat(outcome(before.account().affiliate(GROUPS))).isEqualTo("500 the store cannot be written");
                assertThat(server.get("/health/ready"))
                        .startsWith("ready")
                        .contains("warning: the store cannot be written");
            } finally {
                Outside.run("prlimit", "--pid", process, "--fsize=unlimited");
            }
            assertThat(outcome(signIn(after))).isEqualTo("200");
            server.kill();
            server.start();

            assertThat(affiliationsOf(before)).isEmpty();
            assertThat(affiliationsOf(after)).isEmpty();
            assertThat(outcome(refused.account().fetchAffiliations().accepted()))
                    .startsWith("404 141");
        }
    }

    @Test
    void tokensAndDocumentsThatAreNoGoodAreRefusedAndNoTokenIsLogged() throws Exception {
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Radio radio = fleet.radio("crew3");
            assertThat(outcome(radio.account().signIn(new TokenIssuer().tokenFor(radio.user()), AnswerMode.AUTO)))
                    .isEqualTo("403 101 service authorisation failed");
            assertThat(outcome(signIn(fleet.radio("stranger"))))
                    .isEqualTo("404 141 user unknown to the participating function");
            result(signIn(radio));

            assertThat(outcome(radio.call(new GroupId("sip:absent@mcptt.example.org"), SessionType.CHAT)
                            .connected()))
                    .isEqualTo("404 113 group document does not exist");
            assertThat(outcome(radio.call(new GroupId("sip:broken@mcptt.example.org"), SessionType.CHAT)
                            .connected()))
                    .isEqualTo("500 114 unable to retrieve group document");
        }
        assertThat(server.log()).contains("A token was refused").doesNotContain("eyJ");
    }

    @Test
    void sippSignsInAffiliatesIsNotifiedAndIsInvited() throws Exception {
        int sippPort = FreePorts.next();
        try (Outside.Running invited = Outside.sipp("invited.xml", sippPort, server.sipPort());
                SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Outside.sipp(
                            "sign-in.xml",
                            FreePorts.next(),
                            server.sipPort(),
                            "-key",
                            "token",
                            issuer.tokenFor(SampleFleet.user("chief1")),
                            "-key",
                            "radio_port",
                            Integer.toString(sippPort))
                    .result();
            Radio caller = fleet.radio("engine1");
            result(signIn(caller));
            await().until(() -> affiliationsOf(caller).contains(SampleFleet.FIREGROUND));

            Call call = caller.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
            assertThat(outcome(call.connected())).isEqualTo("200");
            call.leave();

            invited.result();
            result(fleet.radio("chief1").account().signOut());
        }
    }
}
