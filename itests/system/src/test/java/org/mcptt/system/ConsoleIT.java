package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.CallOptions;
import org.mcptt.client.EmergencyButton;
import org.mcptt.client.FloorButton;
import org.mcptt.client.Radio;
import org.mcptt.demo.FleetFiles;
import org.mcptt.demo.SampleFleet;

/** The console in headless Chromium, on a server of 10,000 groups. It leaves screenshots in target/console. */
class ConsoleIT extends WithServer {
    private static final String MARKUP =
            "<img src=x onerror=\"document.title='taken'\"><b>Bold</b> & <script>alert(1)</script>";

    private final Map<String, String> passwords = new HashMap<>();
    private Browser browser;
    private SampleFleet fleet;

    @Override
    void prepare() throws Exception {
        Browser.require();
        super.prepare();
        server.set("location.keep-seconds", "1");
        FleetFiles files = new FleetFiles(server.home());
        files.group("zz-markup", MARKUP, SessionType.CHAT, List.of("engine1"));
        for (int i = 0; i < 9996; i++) {
            files.group("district-%04d".formatted(i), "District " + i, SessionType.CHAT, List.of("dispatch"));
        }
        for (String role : List.of("viewer", "operator")) {
            passwords.put(role, server.addUser(role, role));
        }
    }

    @BeforeEach
    void open() throws Exception {
        fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE);
        browser = new Browser(server);
    }

    @AfterEach
    void close() {
        fleet.close();
        browser.close();
    }

    private static Call join(Radio radio) throws Exception {
        Call call = radio.using(CallOptions.DEFAULTS.withQueueing()).call(SampleFleet.STATION, SessionType.CHAT);
        result(call.connected());
        return call;
    }

    /** Talks until the floor is gone, so that T1 does not take it first. */
    private static void keepTalking(Call call) {
        CompletableFuture.runAsync(
                () -> {
                    while (call.floor().state() == FloorButton.State.HAS_PERMISSION) {
                        call.say(SampleFleet.burst(1, 1).get(0));
                        LockSupport.parkNanos(100_000_000);
                    }
                },
                task -> new Thread(task).start());
    }

    @Test
    void anOperatorFollowsACallAndAnEmergencyAndEndsBoth() throws Exception {
        browser.signIn("operator", passwords.get("operator"));
        browser.shows("#group-count", "48 of 10,000");
        Call talker = join(fleet.radio("engine1"));
        Call waiting = join(fleet.radio("ladder1"));
        Radio inDanger = fleet.radio("engine2").at(new LocationInfo.Coordinate(51.5, -0.1));
        Call urgent = join(inDanger);
        browser.shows("#groups > :first-child", "Station chat", "engine1", "ladder1", "engine2", "Floor idle");
        result(talker.floor().press());
        keepTalking(talker);
        waiting.floor().press();
        browser.shows("#groups .talker", "engine1");
        browser.shows("#groups .queued", "ladder1");

        browser.click("#groups h3 a");
        browser.shows(".lanes", "server", "engine1", "ladder1", "engine2");
        browser.shows(".arrow", "Floor Granted", "Floor Taken: engine1");
        browser.driver.executeScript("document.querySelector('.ladder').scrollTop = 0");
        browser.click(".arrow.sip");
        browser.shows(
                "#message pre",
                "INVITE sip:participating@mcptt.example.org SIP/2.0",
                "<session-type>chat</session-type>");
        browser.click("#message button");
        browser.driver.executeScript("document.querySelector('.ladder').scrollTop = 1e6");

        result(inDanger.emergency().raise(SampleFleet.STATION));
        browser.shows("#emergencies", "ALERT", "engine2", "51.49999° N, 0.10001° W");
        result(urgent.declare(Urgency.EMERGENCY));
        result(urgent.floor().press());
        keepTalking(urgent);
        browser.shows("#emergencies", "EMERGENCY + ALERT");
        browser.shows("#groups .urgent .talker", "engine2");
        browser.shows("#detail .talker", "engine2");
        browser.shows(".arrow", "MESSAGE", "Floor Revoke (4)");
        assertThat(browser.driver.getTitle()).startsWith("(1) EMERGENCY");
        browser.photograph("wide");
        browser.resize(390, 844);
        browser.photograph("narrow");
        assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
        browser.driver.executeScript("scrollTo(0, 2000)");
        assertThat(browser.driver.executeScript(
                        "return document.getElementById('emergencies').getBoundingClientRect().top === 0"))
                .isEqualTo(true);
        browser.resize(1440, 900);

        browser.click("#emergencies .cancel-emergency");
        browser.click("#confirm .danger");
        browser.lacks("#emergencies article");
        await().until(() ->
                talker.urgency() == Urgency.NORMAL && inDanger.emergency().state() == EmergencyButton.State.NO_ALERT);
        browser.click("#detail .end-call");
        browser.click("#confirm .danger");
        for (Call call : List.of(talker, waiting, urgent)) {
            result(call.ended());
        }
        browser.shows("#detail", "an operator's order");
        nothingIsLeft();
    }

    @Test
    void aViewerFindsWhyARadioCouldNotCallAndMarkupStaysText() throws Exception {
        browser.signIn("viewer", "wrong");
        browser.shows("#sign-in-error", "wrong");
        browser.photograph("sign-in");
        browser.signIn("viewer", passwords.get("viewer"));
        Radio radio = fleet.radio("engine2");
        refusalOf(radio.call(new GroupId("sip:command@mcptt.example.org"), SessionType.PREARRANGED)
                .connected());
        browser.type("#search", "engine2");
        browser.click("#users .chip");
        browser.shows(
                "#detail .refusals",
                "116 user is not part of the MCPTT group",
                "Because the member list in groups/command.xml");
        browser.type(".explain [name=group]", "zz-markup\n");
        browser.shows(".explanation", "No: 403 116", "groups/zz-markup.xml");
        browser.shows(".arrow", "403 Forbidden (116)");
        browser.type("#search", "onerror");
        browser.shows("#groups h3", MARKUP);
        browser.photograph("user");
        assertThat(browser.texts("#groups h3")).containsExactly(MARKUP);
        assertThat(browser.texts("#groups :is(img, b, script), #detail .buttons > *"))
                .isEmpty();
        assertThat(browser.driver.getTitle()).isEqualTo("MCPTT console");
        assertThat(
                        browser.driver.executeScript(
                                "return performance.getEntriesByType('resource').every(each => each.name.startsWith(location.origin))"))
                .isEqualTo(true);

        browser.driver.executeCdpCommand("Network.enable", Map.of());
        browser.driver.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of("*/api/*")));
        browser.shows("#offline", "No contact with the server");
    }

    @Test
    void anEmergencyShowsWhoHasNotConfirmedIt() throws Exception {
        browser.signIn("viewer", passwords.get("viewer"));
        Radio engine = fleet.radio("engine1");
        result(engine.emergency().raise(SampleFleet.FIREGROUND));
        browser.shows("#emergencies .unconfirmed", "Not confirmed by", "engine2", "ladder1");
        browser.photograph("unconfirmed");

        Stream.of("engine2", "ladder1", "chief1", "dispatch").forEach(fleet::radio);
        browser.lacks("#emergencies .unconfirmed");
        result(engine.emergency().cancel(SampleFleet.FIREGROUND));
        await().until(() -> server.reading("mcptt_dialogs") == 0);
    }
}
