package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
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
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The console in headless Chromium, on a server of 10,000 groups. It leaves screenshots in target/console. */
class ConsoleIT extends WithServer {
    private static final String MARKUP =
            "<img src=x onerror=\"document.title='taken'\"><b>Bold</b> & <script>alert(1)</script>";

    private final Map<String, String> passwords = new HashMap<>();
    private ChromeDriver browser;
    private SampleFleet fleet;

    @Override
    void prepare() throws Exception {
        Outside.require("chromium");
        Outside.require("chromedriver");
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
        ChromeOptions options = new ChromeOptions()
                .setBinary(Outside.locate("chromium").orElseThrow().toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(
                                Outside.locate("chromedriver").orElseThrow().toFile())
                        .build(),
                options);
        resize(1440, 900);
        browser.get("http://127.0.0.1:" + server.httpPort() + '/');
    }

    @AfterEach
    void close() {
        fleet.close();
        browser.quit();
    }

    private void resize(int width, int height) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    private List<String> texts(String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    private void shows(String selector, String... expected) {
        await().ignoreExceptions()
                .untilAsserted(
                        () -> assertThat(String.join("\n", texts(selector))).contains(expected));
    }

    private void lacks(String selector) {
        await().ignoreExceptions().until(() -> texts(selector).isEmpty());
    }

    private void click(String selector) {
        await().ignoreExceptions()
                .untilAsserted(
                        () -> browser.findElement(By.cssSelector(selector)).click());
    }

    private void type(String selector, String text) {
        await().ignoreExceptions().untilAsserted(() -> {
            browser.findElement(By.cssSelector(selector)).clear();
            browser.findElement(By.cssSelector(selector)).sendKeys(text);
        });
    }

    private void signIn(String user, String password) {
        type("[name=user]", user);
        type("[name=password]", password + '\n');
    }

    private void photograph(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target/console")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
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
        signIn("operator", passwords.get("operator"));
        shows("#group-count", "48 of 10,000");
        Call talker = join(fleet.radio("engine1"));
        Call waiting = join(fleet.radio("ladder1"));
        Radio inDanger = fleet.radio("engine2").at(new LocationInfo.Coordinate(51.5, -0.1));
        Call urgent = join(inDanger);
        shows("#groups > :first-child", "Station chat", "engine1", "ladder1", "engine2", "Floor idle");
        result(talker.floor().press());
        keepTalking(talker);
        waiting.floor().press();
        shows("#groups .talker", "engine1");
        shows("#groups .queued", "ladder1");

        click("#groups h3 a");
        shows(".lanes", "server", "engine1", "ladder1", "engine2");
        shows(".arrow", "Floor Granted", "Floor Taken: engine1");
        browser.executeScript("document.querySelector('.ladder').scrollTop = 0");
        click(".arrow.sip");
        shows(
                "#message pre",
                "INVITE sip:participating@mcptt.example.org SIP/2.0",
                "<session-type>chat</session-type>");
        click("#message button");
        browser.executeScript("document.querySelector('.ladder').scrollTop = 1e6");

        result(inDanger.emergency().raise(SampleFleet.STATION));
        shows("#emergencies", "ALERT", "engine2", "51.49999° N, 0.10001° W");
        result(urgent.declare(Urgency.EMERGENCY));
        result(urgent.floor().press());
        keepTalking(urgent);
        shows("#emergencies", "EMERGENCY + ALERT");
        shows("#groups .urgent .talker", "engine2");
        shows("#detail .talker", "engine2");
        shows(".arrow", "MESSAGE", "Floor Revoke (4)");
        assertThat(browser.getTitle()).startsWith("(1) EMERGENCY");
        photograph("wide");
        resize(390, 844);
        photograph("narrow");
        assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
        browser.executeScript("scrollTo(0, 2000)");
        assertThat(browser.executeScript(
                        "return document.getElementById('emergencies').getBoundingClientRect().top === 0"))
                .isEqualTo(true);
        resize(1440, 900);

        click("#emergencies .cancel-emergency");
        click("#confirm .danger");
        lacks("#emergencies article");
        await().until(() ->
                talker.urgency() == Urgency.NORMAL && inDanger.emergency().state() == EmergencyButton.State.NO_ALERT);
        click("#detail .end-call");
        click("#confirm .danger");
        for (Call call : List.of(talker, waiting, urgent)) {
            result(call.ended());
        }
        shows("#detail", "an operator's order");
        nothingIsLeft();
    }

    @Test
    void aViewerFindsWhyARadioCouldNotCallAndMarkupStaysText() throws Exception {
        signIn("viewer", "wrong");
        shows("#sign-in-error", "wrong");
        photograph("sign-in");
        signIn("viewer", passwords.get("viewer"));
        Radio radio = fleet.radio("engine2");
        refusalOf(radio.call(new GroupId("sip:command@mcptt.example.org"), SessionType.PREARRANGED)
                .connected());
        type("#search", "engine2");
        click("#users .chip");
        shows(
                "#detail .refusals",
                "116 user is not part of the MCPTT group",
                "Because the member list in groups/command.xml");
        type(".explain [name=group]", "zz-markup\n");
        shows(".explanation", "No: 403 116", "groups/zz-markup.xml");
        shows(".arrow", "403 Forbidden (116)");
        type("#search", "onerror");
        shows("#groups h3", MARKUP);
        photograph("user");
        assertThat(texts("#groups h3")).containsExactly(MARKUP);
        assertThat(texts("#groups :is(img, b, script), #detail .buttons > *")).isEmpty();
        assertThat(browser.getTitle()).isEqualTo("MCPTT console");
        assertThat(
                        browser.executeScript(
                                "return performance.getEntriesByType('resource').every(each => each.name.startsWith(location.origin))"))
                .isEqualTo(true);

        browser.executeCdpCommand("Network.enable", Map.of());
        browser.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of("*/api/*")));
        shows("#offline", "No contact with the server");
    }
}
