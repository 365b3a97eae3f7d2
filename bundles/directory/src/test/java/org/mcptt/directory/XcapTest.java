package org.mcptt.directory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.toolkit.threads.Daemons;

/** Documents from an XCAP server on loopback. */
@Tag("sockets")
class XcapTest {
    private static final GroupId YARD = new GroupId("sip:yard@example.org");
    private static final String YARD_PATH = "/root/org.openmobilealliance.groups/global/byGroupID/sip:yard@example.org";

    private final Map<String, String> documents = new ConcurrentHashMap<>();
    private final Map<String, String> redirects = new ConcurrentHashMap<>();
    private final List<String> answers = new CopyOnWriteArrayList<>();
    private final Set<Object> told = ConcurrentHashMap.newKeySet();
    private final CountDownLatch testOver = new CountDownLatch(1);
    private volatile String trouble = "";
    private HttpServer server;
    private DocumentDirectory directory;

    @TempDir
    private Path folder;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(Executors.newCachedThreadPool(Daemons.named("xcap-server")));
        server.createContext("/", this::serve);
        server.start();
        documents.put(YARD_PATH, group("yard", "ann"));
        startDirectory();
    }

    private void startDirectory() {
        String root = "http://127.0.0.1:" + server.getAddress().getPort() + "/root";
        directory = new DocumentDirectory(folder, Optional.of(folder.resolve("copies")));
        directory.start(Map.of(
                "xcap.groups",
                root,
                "xcap.profiles",
                root + '/',
                "xcap.refresh-seconds",
                "1",
                "xcap.timeout-millis",
                "1000",
                "xcap.authorization",
                "Bearer secret"));
        directory.watch(new RecordingListener(told));
    }

    @AfterEach
    void stop() {
        testOver.countDown();
        directory.stop();
        server.stop(0);
    }

    private static String group(String name, String member) {
        return "<group><list-service uri=\"sip:" + name + "@example.org\"><list><entry uri=\"sip:" + member
                + "@example.org\"/></list></list-service></group>";
    }

    private void serve(HttpExchange exchange) throws IOException {
        if (trouble.equals("hangs")) {
            await().forever().until(() -> testOver.getCount() == 0);
        }
        String moved = redirects.get(exchange.getRequestURI().getPath());
        if (moved != null) {
            exchange.getResponseHeaders().add("Location", moved);
            exchange.sendResponseHeaders(307, -1);
            exchange.close();
            return;
        }
        String document = documents.get(exchange.getRequestURI().getPath());
        String tag = "\"" + Objects.hashCode(document) + '"';
        boolean served = trouble.isEmpty()
                && "Bearer secret".equals(exchange.getRequestHeaders().getFirst("Authorization"));
        int found = tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match")) ? 304 : 200;
        int status = served ? (document == null ? 404 : found) : 503;
        answers.add(status + " " + exchange.getRequestURI().getRawPath());
        exchange.getResponseHeaders().add("ETag", tag);
        exchange.sendResponseHeaders(status, status == 200 ? 0 : -1);
        if (status == 200) {
            exchange.getResponseBody().write(document.getBytes(UTF_8));
        }
        exchange.close();
    }

    /** As the runtime does: it waits for the fetch, and asks again. */
    private static <T> Lookup<T> resolved(Supplier<Lookup<T>> lookup) {
        try {
            return lookup.get();
        } catch (NotYetException waiting) {
            waiting.arrival().toCompletableFuture().join();
            return lookup.get();
        }
    }

    private Lookup<Group> yard() {
        return resolved(() -> directory.group(YARD));
    }

    @Test
    void aGroupAndAProfileAreFetchedAndThenOnlyRevalidated() {
        documents.put(
                "/root/org.3gpp.mcptt.user-profile/users/sip:ann@example.org/mcptt-user-profile-0.xml",
                "<mcptt-user-profile XUI-URI=\"sip:ann@example.org\"/>");

        assertThat(yard().document().orElseThrow().members()).containsOnlyKeys(new McpttId("sip:ann@example.org"));
        assertThat(resolved(() -> directory.profile(new McpttId("sip:ann@example.org")))
                        .document())
                .isPresent();

        await().until(() ->
                answers.stream().filter(answer -> answer.startsWith("304")).count() >= 2);
        assertThat(answers).filteredOn(answer -> answer.startsWith("200")).hasSize(2);
        assertThat(told).isEmpty();
    }

    @Test
    void aChangeAndARemovalAreNoticed() {
        yard();

        documents.put(YARD_PATH, group("yard", "bob"));
        await().until(() ->
                told.equals(Set.of(YARD, new McpttId("sip:ann@example.org"), new McpttId("sip:bob@example.org"))));
        documents.clear();

        await().until(() -> directory.group(YARD).isMissing());
    }

    @Test
    void theCacheServesThroughAnOutageAndARestartInIt() {
        Lookup<Group> before = yard();
        trouble = "down";

        await().untilAsserted(() ->
                assertThat(directory.complaints()).singleElement().asString().endsWith("the server answered 503"));
        assertThat(directory.group(YARD)).isEqualTo(before);
        directory.stop();
        startDirectory();

        assertThat(yard()).isEqualTo(before);
    }

    @Test
    void aLookupNeverWaitsOnTheServerAndOneThatHangsTimesOutUntilItRecovers() {
        trouble = "hangs";

        assertThatThrownBy(() -> directory.group(YARD)).isInstanceOf(NotYetException.class);
        assertThat(yard().unavailable()).isTrue();
        trouble = "";

        await().until(() -> told.contains(YARD));
        assertThat(directory.group(YARD).document()).isPresent();
    }

    @Test
    void aBrokenOrWrongDocumentIsNotTaken() {
        Lookup<Group> before = yard();

        documents.put(YARD_PATH, group("other", "eve"));

        await().untilAsserted(() -> assertThat(directory.complaints())
                .singleElement()
                .asString()
                .endsWith("the document is that of sip:other@example.org"));
        assertThat(directory.group(YARD)).isEqualTo(before);
    }

    @Test
    void anIdCannotReachAnotherPathAndAFileComesFirst() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("groups")).resolve("yard.xml"), group("yard", "local"));
        directory.reload();

        assertThat(directory.group(YARD).document().orElseThrow().source()).isEqualTo("groups/yard.xml");
        assertThat(resolved(() -> directory.group(new GroupId("sip:/../x?y@example.org")))
                        .isMissing())
                .isTrue();
        assertThat(answers)
                .containsOnly(
                        "404 /root/org.openmobilealliance.groups/global/byGroupID/sip%3A%2F..%2Fx%3Fy%40example.org");
    }

    @Test
    void aRedirectIsFollowedOnlyToTheSameHost() {
        GroupId moved = new GroupId("sip:moved@example.org");
        GroupId abroad = new GroupId("sip:abroad@example.org");
        documents.put("/new/moved", group("moved", "ann"));
        documents.put("/new/abroad", group("abroad", "ann"));
        redirects.put(YARD_PATH.replace("yard", "moved"), "/new/moved");
        redirects.put(
                YARD_PATH.replace("yard", "abroad"),
                "http://localhost:" + server.getAddress().getPort() + "/new/abroad");

        assertThat(resolved(() -> directory.group(moved)).document()).isPresent();
        assertThat(resolved(() -> directory.group(abroad)).document()).isEmpty();
        assertThat(answers).noneMatch(answer -> answer.endsWith("/new/abroad"));
    }

    @Test
    void aDocumentMayComeCompressedInALegacyCharsetThroughAProxy() {
        GroupId odd = new GroupId("sip:odd@example.org");
        server.createContext(YARD_PATH.replace("yard", "odd"), exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "application/xml;charset=ISO-8859-1");
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            exchange.sendResponseHeaders(203, 0);
            try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                out.write(group("odd", "ann")
                        .replace("<list>", "<display-name>S\u00FCd</display-name><list>")
                        .getBytes(StandardCharsets.ISO_8859_1));
            }
        });

        assertThat(resolved(() -> directory.group(odd)).document().map(Group::displayName))
                .hasValue("S\u00FCd");
    }
}
