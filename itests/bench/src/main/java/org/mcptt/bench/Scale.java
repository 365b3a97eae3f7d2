package org.mcptt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mcptt.api.body.SessionType;
import org.mcptt.demo.FleetFiles;

/** Many users and call legs in a heap of 1 GiB, and the same for a long time. */
final class Scale {
    private static final int AFFILIATIONS = 5;
    private static final int SOAK_MINUTES = 30;

    private final Stand stand;
    private final int users;
    private int next;

    Scale(Stand stand, int users) {
        this.stand = stand;
        this.users = users;
    }

    /** There are ten users for each group, and each user is in five groups, so a group has fifty members. */
    private void writeFleet() throws IOException {
        FleetFiles files = new FleetFiles(stand.server.home());
        int groups = users / 10;
        for (int i = 0; i < users; i++) {
            int home = i / 10;
            files.user(
                    "u" + i,
                    IntStream.range(0, AFFILIATIONS)
                            .mapToObj(k -> "g" + (home + k * groups / AFFILIATIONS) % groups)
                            .toList());
        }
        for (int i = 0; i < groups; i++) {
            int group = i;
            files.group(
                    "g" + i,
                    "",
                    SessionType.CHAT,
                    IntStream.range(0, AFFILIATIONS)
                            .map(k -> (group + k * groups / AFFILIATIONS) % groups)
                            .boxed()
                            .flatMap(home -> Stand.names("u", 10 * home, 10 * home + 10).stream())
                            .toList());
        }
        files.bind();
    }

    /** A leg takes three descriptors, so the limit on those may allow fewer legs than are wanted. */
    private int calls() throws IOException {
        long limit = Files.readAllLines(Path.of("/proc/" + stand.server.processId() + "/limits")).stream()
                .filter(line -> line.startsWith("Max open files"))
                .mapToLong(line -> Long.parseLong(line.split("\\s+", -1)[3]))
                .findFirst()
                .orElseThrow();
        return (int) Math.min(users / 50, (limit - 2000) / 15);
    }

    void measure() throws IOException, InterruptedException {
        writeFleet();

        stand.server.setVariable("EXTRA_JAVA_OPTS", "-Xmx1g");
        // An address of its own keeps the relay's ports apart from the kernel's choices.
        stand.server.set("media.address", "127.0.0.2");
        stand.server.set("media.ports", "20000-64999");
        long began = System.nanoTime();
        stand.server.launch(false);
        stand.server.awaitReadiness(Duration.ofMinutes(15));
        double startSeconds = (System.nanoTime() - began) / 1e9;
        Report.require(stand.server.reading("mcptt_signed_in_clients") >= users, "not every user is signed in");
        int calls = calls();
        stand.startCalls(calls, i -> "u" + (i / 5 * 10 + i % 5));
        stand.warmUp();
        double fetch = stand.cost(
                "fetch-" + users, Signalling.fetches(stand, stand.server.sipPort(), group -> "participating"));

        double join = stand.cost(
                "join-" + users,
                stand.sipp(
                        "join.xml",
                        stand.server.sipPort(),
                        Signalling.JOINS,
                        Signalling.SECONDS,
                        IntStream.range(0, 5 * calls).mapToObj(i -> "u" + (i / 5 * 10 + 5 + i % 5) + ";g" + i / 5)));
        stand.sip.pause(34);
        stand.report.row(
                List.of("Users", "Call legs", "First start", "Heap after collection", "A fetch", "A join and leave"),
                Report.text("%,d", users),
                Report.text("%,d", stand.legs.size()),
                Report.text("%.0f s", startSeconds),
                heap(),
                Report.micros(fetch),
                Report.micros(join));
    }

    private String heap() throws IOException, InterruptedException {
        List<String> histogram = stand.programs
                .jcmd(stand.server.processId(), "GC.class_histogram")
                .strip()
                .lines()
                .toList();
        return (Long.parseLong(histogram.get(histogram.size() - 1).strip().split("\\s+", -1)[2]) >> 20) + " MiB";
    }

    private long countOf(String folder) throws IOException {
        try (Stream<Path> entries = Files.list(Path.of("/proc/" + stand.server.processId(), folder))) {
            return entries.count();
        }
    }

    /**
     * Each second has 200 fetches, 20 joins and leaves, and 100 floor grants. Every leg's session is refreshed twice.
     */
    void soak() throws IOException, InterruptedException {
        stand.refuseOverload();
        int[] refused = new int[1];
        for (int minute = 5; minute <= SOAK_MINUTES; minute += 5) {
            CompletableFuture<FloorProbe.Times> floor = stand.probe.run(300, Optional.empty());
            stand.sip.atRate(200, 300, due -> {
                Radios.Leg leg = stand.legs.get(next++ % stand.legs.size());
                stand.radios.fetch(leg, served -> refused[0] += served ? 0 : 1);
                if (next % 10 == 0) {
                    stand.radios.join(
                            "u" + (Integer.parseInt(leg.user().substring(1)) + 5),
                            leg.group(),
                            Radios.CHAT,
                            Radios.sdp(stand.radios.sink, stand.radios.sink),
                            stand.radios::leave);
                }
            });
            floor.join();
            stand.sip.settle();
            stand.report.row(
                    List.of(
                            "Soak, minute",
                            "Heap after collection",
                            "Threads",
                            "Descriptors",
                            "Call legs",
                            "Refused so far"),
                    minute,
                    heap(),
                    countOf("task"),
                    Report.text("%,d", countOf("fd")),
                    Report.text("%,d", stand.server.reading("mcptt_media_legs")),
                    refused[0]);
        }
    }
}
