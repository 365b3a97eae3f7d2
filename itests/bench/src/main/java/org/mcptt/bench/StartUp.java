package org.mcptt.bench;

import java.io.IOException;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.mcptt.api.body.SessionType;
import org.mcptt.demo.FleetFiles;

/** A server with its default settings, straight after its start, and with nothing to do. */
final class StartUp {
    private static final int RADIOS = 2000;
    private static final int GROUP_SIZE = 50;
    private static final int STORM_SECONDS = 4;
    private static final int IDLE_SECONDS = 10;

    private final Stand stand;
    private int sent;

    StartUp(Stand stand) throws IOException {
        this.stand = stand;
        stand.server.set("overload.delay-millis", "");
    }

    /** The radios all come back at once, as after a power cut. An alert goes in among them every half second. */
    void storm() throws IOException, InterruptedException {
        FleetFiles files = new FleetFiles(stand.server.home());
        for (int group = 0; group < RADIOS / GROUP_SIZE; group++) {
            List<String> members = Stand.names("u", group * GROUP_SIZE, (group + 1) * GROUP_SIZE);
            files.group("g" + group, "", SessionType.CHAT, members);
            for (String member : members) {
                files.user(member, List.of());
            }
        }
        files.bind();
        long launched = System.nanoTime();
        stand.server.launch(false);
        stand.server.awaitReadiness();
        double startSeconds = (System.nanoTime() - launched) / 1e9;
        Histogram served = new Histogram(3);
        Histogram alerts = new Histogram(3);
        int perSecond = RADIOS / STORM_SECONDS;
        stand.sip.atRate(perSecond, STORM_SECONDS, due -> {
            if (sent % (perSecond / 2) == 0) {
                stand.radios.alert("engine1", "fireground", sent % perSecond == 0, answer -> {
                    Radios.accepted(answer);
                    alerts.recordValue(System.nanoTime() - due);
                });
            }
            stand.radios.affiliate("u" + sent, "g" + sent++ / GROUP_SIZE, answer -> {
                if (!Radios.isBusy(answer)) {
                    Radios.accepted(answer);
                    served.recordValue(System.nanoTime() - due);
                }
            });
        });
        stand.sip.settle();
        long p99 = served.getValueAtPercentile(99);
        stand.report.row(
                List.of("Ready after", "Affiliations served", "p50", "p99", "Slowest alert or cancellation", "Target"),
                Report.text("%.0f s", startSeconds),
                served.getTotalCount() + " of " + RADIOS,
                Report.millis(served.getValueAtPercentile(50)),
                Report.millis(p99),
                Report.millis(alerts.getMaxValue()),
                "All, p99 under 1 s, " + (served.getTotalCount() == RADIOS && p99 < 1e9 ? "met" : "**missed**"));
    }

    void idle() throws IOException, InterruptedException {
        Stand.writeFleet(stand.server);
        stand.server.launch(false);
        stand.server.awaitReadiness();
        stand.sip.pause(2 * IDLE_SECONDS);
        double share = Cpu.perUnit(
                () -> {
                    stand.sip.pause(IDLE_SECONDS);
                    return IDLE_SECONDS * 1e9;
                },
                stand.server.processId());
        stand.report.row(
                List.of("Idle", "Of a core", "Target"),
                "1,200 documents",
                Report.text("%.1f%%", 100 * share),
                "0.5%, " + (share <= 0.005 ? "met" : "**missed**"));
    }
}
