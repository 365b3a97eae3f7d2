package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Radio;
import org.mcptt.client.ShortMessage;
import org.mcptt.demo.SampleFleet;

/** The tables that bundles bring, in the shell, the JSON API and the browser. */
class ConsoleViewsIT extends WithServer {
    private String password;
    private Browser browser;
    private ConsoleClient api;

    @Override
    void prepare() throws Exception {
        Browser.require();
        super.prepare();
        server.withShell();
        password = server.addUser("viewer", "viewer");
    }

    @BeforeEach
    void signIn() throws Exception {
        browser = new Browser(server);
        browser.signIn("viewer", password);
        api = new ConsoleClient(server, "viewer", password);
    }

    @AfterEach
    void closeBrowser() {
        browser.close();
    }

    @Test
    void heldShortDataIsShownWithoutItsText() throws Exception {
        List<ShortMessage> received = new CopyOnWriteArrayList<>();
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Radio recipient = fleet.radio("engine2");
            recipient.shortData().onMessage(received::add);
            result(fleet.radio("engine1").shortData().send(recipient.user(), "Hydrant 7", ShortMessage.Asked.READ));
            await().until(() -> received.size() == 1);

            assertThat(server.shell("mcptt:view")).containsPattern("short-data.*Short data messages held");
            assertThat(server.shell("mcptt:view short-data engine2"))
                    .containsPattern("Recipient.*Sender.*Age seconds")
                    .containsPattern("engine2.*engine1");

            assertThat(server.shell("mcptt:view short-data ladder1")).contains("None.");
            assertThat(server.shell("mcptt:view --json short-data"))
                    .contains("\"recipient\": \"" + recipient.user(), "\"total\": 1")
                    .doesNotContain("Hydrant");
            assertThat(api.get("views").body()).contains("\"name\":\"short-data\"");
            assertThat(api.get("views/short-data?search=engine1&limit=1").body())
                    .contains("\"recipient\":\"" + recipient.user(), "\"total\":1")
                    .doesNotContain("Hydrant");
            browser.shows("#views [data-key=short-data]", "recipient", "next attempt", "engine2", "engine1");
            browser.photograph("views");

            result(recipient.shortData().report(received.get(0), ShortMessage.Disposition.READ));
            browser.shows("#views [data-key=short-data]", "None.");
        }
    }

    @Test
    void aBundlesViewsComeAndGoWithItAndTheirTextStaysText() throws Exception {
        browser.shows("#views [data-key=short-data]", "SHORT DATA MESSAGES HELD");
        Path deployed = Files.move(
                SampleViews.writeBundle(server.home().resolve("views.jar")),
                server.home().resolve("deploy/views.jar"),
                StandardCopyOption.ATOMIC_MOVE);
        browser.shows("#views [data-key=markup]", "<B>MARKUP</B>", "note</i>", SampleViews.MARKUP);
        browser.shows("#views [data-key=broken]", "the view broken failed", SampleViews.MARKUP);
        browser.shows("#problems", "has the name \"Bad Name\"");
        browser.photograph("faulty-views");
        assertThat(browser.texts("#views :is(img, b, i)")).isEmpty();
        assertThat(browser.driver.getTitle()).isEqualTo("MCPTT console");
        assertThat(api.get("views/broken")).extracting(HttpResponse::statusCode).isEqualTo(503);
        assertThat(server.shell("mcptt:view broken")).contains("the view broken failed");

        Files.delete(deployed);
        browser.lacks("#views :is([data-key=markup], [data-key=broken])");
        await().ignoreExceptions()
                .until(() -> browser.texts("#problems li").stream().noneMatch(text -> text.contains("Bad Name")));
        assertThat(api.get("views/markup")).extracting(HttpResponse::statusCode).isEqualTo(400);
        assertThat(server.shell("mcptt:view markup")).contains("there is no view named \"markup\"");
    }
}
