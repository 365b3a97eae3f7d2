package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mcptt.demo.ServerProcess;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium, at a server's console. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    Browser(ServerProcess server) {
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
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(
                                Outside.locate("chromedriver").orElseThrow().toFile())
                        .build(),
                options);
        resize(1440, 900);
        driver.get("http://127.0.0.1:" + server.httpPort() + '/');
    }

    static void require() {
        Outside.require("chromium");
        Outside.require("chromedriver");
    }

    void resize(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    List<String> texts(String selector) {
        return driver.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    void shows(String selector, String... expected) {
        await().ignoreExceptions()
                .untilAsserted(
                        () -> assertThat(String.join("\n", texts(selector))).contains(expected));
    }

    void lacks(String selector) {
        await().ignoreExceptions().until(() -> texts(selector).isEmpty());
    }

    void click(String selector) {
        await().ignoreExceptions()
                .untilAsserted(
                        () -> driver.findElement(By.cssSelector(selector)).click());
    }

    void type(String selector, String text) {
        await().ignoreExceptions().untilAsserted(() -> {
            driver.findElement(By.cssSelector(selector)).clear();
            driver.findElement(By.cssSelector(selector)).sendKeys(text);
        });
    }

    void signIn(String user, String password) {
        type("[name=user]", user);
        type("[name=password]", password + '\n');
    }

    void photograph(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target/console")).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
