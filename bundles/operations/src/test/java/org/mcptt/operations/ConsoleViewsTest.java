package org.mcptt.operations;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.cluster.Membership;
import org.mcptt.api.operations.ConsoleView;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Fellows;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.operations.source.Sources;

/** The views that bundles bring, on one server and across a cluster whose members call each other in memory. */
class ConsoleViewsTest {
    private final Map<String, Function<String, CompletionStage<String>>> members = new TreeMap<>();
    private final List<ControlRoomService> servers = new ArrayList<>();
    private Path records;
    private ControlRoomService single;

    private record View(String name, String title, Supplier<List<Map<String, Object>>> source) implements ConsoleView {
        @Override
        public List<Map<String, Object>> rows(Switchboard switchboard, Instant now) {
            return source.get();
        }
    }

    /** One member's link to the others. */
    private final class Link implements Fellows {
        private final String self;

        Link(String self) {
            this.self = self;
        }

        @Override
        public Membership membership() {
            return new Membership(List.of(), new InetSocketAddress(0), "test", Duration.ZERO);
        }

        @Override
        public Cluster.View view() {
            return new Cluster.View(
                    self,
                    members.keySet().stream()
                            .map(id -> new Cluster.Member(id, new InetSocketAddress(0), true))
                            .toList(),
                    List.of(),
                    true);
        }

        @Override
        public boolean holds(String key) {
            return true;
        }

        @Override
        public void answerWith(@Nullable Function<String, CompletionStage<String>> answers) {
            members.compute(self, (id, old) -> answers);
        }

        @Override
        public CompletionStage<String> ask(String member, String question) {
            return requireNonNull(members.get(member)).apply(question);
        }
    }

    @BeforeEach
    void start(@TempDir Path folder) {
        records = folder;
        single = server(Optional.empty());
    }

    @AfterEach
    void stop() {
        servers.forEach(ControlRoomService::close);
    }

    private ControlRoomService server(Optional<Fellows> cluster) {
        Switchboard switchboard = (Switchboard) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Switchboard.class},
                (proxy, method, arguments) -> method.getName().equals("fellows") ? cluster : List.of());
        ControlRoomService server = new ControlRoomService(
                new Sources(switchboard, Optional::empty, Optional::empty, List.of()),
                Map.of("records.folder", records.toString()));
        servers.add(server);
        return server;
    }

    private ControlRoomService member(String id) {
        return server(Optional.of(new Link(id)));
    }

    private static Map<String, Object> row(Object user, Object count) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("user", user);
        row.put("count", count);
        return row;
    }

    private static View counts(List<Map<String, Object>> rows) {
        return new View("counts", "Counts", () -> rows);
    }

    private static List<String> lines(ControlRoom.Table table) {
        return table.rows().stream().map(row -> row.values().toString()).toList();
    }

    @Test
    void aViewComesAndGoes() {
        View view = counts(List.of(row("ann", 1)));
        single.addView(view);
        assertThat(single.consoleViews().rows()).containsExactly(Map.of("name", "counts", "title", "Counts"));
        assertThat(lines(single.consoleView("counts", "", 10))).containsExactly("[ann, 1]");

        single.removeView(view);
        assertThat(single.consoleViews().rows()).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> single.consoleView("counts", "", 10))
                .withMessage("there is no view named \"counts\"");
    }

    @Test
    void rowsAreSortedSearchedAndLimited() {
        single.addView(counts(List.of(row("joanna", 1), row("bob", 1), row("ann", 10), row("ann", 9))));
        ControlRoom.Table found = single.consoleView("counts", "ANN", 2);

        assertThat(lines(found)).containsExactly("[ann, 9]", "[ann, 10]");
        assertThat(found.total()).isEqualTo(3);
    }

    @Test
    void cellsBecomeValuesThatJsonCanCarry() {
        single.addView(counts(List.of(
                row(Optional.empty(), Double.NaN), row(new StringBuilder("<b>"), List.of(Instant.EPOCH, true)))));

        assertThat(single.consoleView("counts", "", 10).rows())
                .containsExactly(row("", "NaN"), row("<b>", List.of("1970-01-01T00:00:00Z", true)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Counts", "two words", "../status", "-json"})
    void aBadNameIsReportedUntilItsViewGoes(String name) {
        View view = new View(name, "Title", List::of);
        single.addView(view);
        assertThat(single.consoleViews().rows()).isEmpty();
        assertThat(single.complaints()).singleElement().asString().contains(View.class.getName(), '"' + name + '"');

        single.removeView(view);
        assertThat(single.complaints()).isEmpty();
    }

    @Test
    void aSecondViewOfOneNameIsReportedAndTakesOverWhenTheFirstGoes() {
        View first = counts(List.of(row("first", 1)));
        single.addView(first);
        single.addView(counts(List.of(row("second", 2))));
        assertThat(single.consoleViews().total()).isEqualTo(1);
        assertThat(lines(single.consoleView("counts", "", 10))).containsExactly("[first, 1]");
        assertThat(single.complaints()).singleElement().asString().contains("another view has the name counts");

        single.removeView(first);
        assertThat(lines(single.consoleView("counts", "", 10))).containsExactly("[second, 2]");
        assertThat(single.complaints()).isEmpty();
    }

    @Test
    void aViewThatThrowsSaysSoAndIsAskedAgain() {
        AtomicInteger calls = new AtomicInteger();
        single.addView(new View("flaky", "Flaky", () -> {
            if (calls.incrementAndGet() == 1) {
                throw new NoClassDefFoundError("gone");
            }
            return List.of(row("ann", 1));
        }));

        assertThatIllegalStateException()
                .isThrownBy(() -> single.consoleView("flaky", "", 10))
                .withMessage("the view flaky failed: java.lang.NoClassDefFoundError: gone");
        assertThat(single.consoleView("flaky", "", 10).total()).isEqualTo(1);
    }

    @Test
    void aViewThatHangsHoldsOneThreadAndDelaysNoOtherQuery() throws Exception {
        ControlRoomService asking = member("a");
        ControlRoomService hanging = member("b");
        CompletableFuture<List<Map<String, Object>>> release = new CompletableFuture<>();
        CountDownLatch entered = new CountDownLatch(1);
        AtomicInteger calls = new AtomicInteger();
        hanging.addView(new View("stuck", "Stuck", () -> {
            calls.incrementAndGet();
            entered.countDown();
            return release.join();
        }));
        hanging.addView(counts(List.of(row("ann", 1))));
        try {
            List<CompletableFuture<String>> waiting = Stream.generate(() -> new Link("a")
                            .ask(
                                    "b",
                                    "{\"topic\":\"VIEW\",\"subject\":\"CONSOLE_VIEW\",\"arguments\":[\"\",\"1\",\"stuck\"]}")
                            .toCompletableFuture())
                    .limit(20)
                    .toList();
            assertThat(entered.await(2, TimeUnit.SECONDS)).isTrue();
            assertThat(asking.view(ControlRoom.View.PROCEDURES, "", 10).rows()).isEmpty();
            assertThat(asking.consoleView("counts", "", 10).total()).isEqualTo(1);
            assertThat(waiting).noneMatch(CompletableFuture::isDone);

            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatIllegalStateException()
                        .isThrownBy(() -> asking.consoleView("stuck", "", 10))
                        .withMessage("the view stuck did not answer within 3 s");
            }
            assertThat(calls).hasValue(1);
        } finally {
            release.complete(List.of());
        }
    }

    @Test
    void aClusterMergesTheMembersThatHaveTheView() {
        ControlRoomService without = member("a");
        member("b").addView(counts(List.of(row("ann", 10), row("cat", 1))));
        member("c").addView(counts(List.of(row("ann", 9), row("bob", 1))));
        members.put("d", ConsoleViewsTest::answerAsAnEarlierRelease);

        assertThat(lines(without.consoleViews())).containsExactly("[counts, Counts]");
        ControlRoom.Table table = without.consoleView("counts", "", 3);
        assertThat(lines(table)).containsExactly("[ann, 9]", "[ann, 10]", "[bob, 1]");
        assertThat(table.total()).isEqualTo(4);
        assertThat(lines(without.consoleView("counts", "cat", 3))).containsExactly("[cat, 1]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> without.consoleView("other", "", 3))
                .withMessage("there is no view named \"other\"");
    }

    /** It can read only the topics that it knows, and refuses a subject that is no built-in view as invalid. */
    private static CompletionStage<String> answerAsAnEarlierRelease(String question) {
        JsonObject asked = JsonParser.parseString(question).getAsJsonObject();
        assertThat(asked.get("topic").getAsString()).isEqualTo("VIEW");
        assertThat(ControlRoom.View.values())
                .extracting(Enum::name)
                .doesNotContain(asked.get("subject").getAsString());
        return CompletableFuture.completedFuture("{\"problem\":\"No enum constant\",\"invalid\":true}");
    }

    @Test
    void aViewThatRefusesOnOneMemberIsNotTakenForAbsent() {
        ControlRoomService asking = member("a");
        asking.addView(counts(List.of(row("ann", 1))));
        member("b").addView(counts(List.of(Map.of("", 1))));

        assertThatIllegalStateException()
                .isThrownBy(() -> asking.consoleView("counts", "", 10))
                .withMessageContaining("a column has no name");
    }
}
