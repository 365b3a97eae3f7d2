package org.mcptt.bench;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.HdrHistogram.Histogram;

/**
 * Three times what the server can do. It and the load each keep to one core, so that the load takes none of its time.
 */
final class Overload {
    private static final List<String> COLUMNS = List.of(
            "Overload",
            "Offered a second",
            "Served a second",
            "Of the peak",
            "Emergencies passed",
            "Their p99",
            "Floor p99",
            "Last refusal after the end");
    private static final String EMERGENCY =
            Radios.CHAT + "<emergency-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></emergency-ind>";
    private static final int SECONDS = 10;
    private static final int EMERGENCIES = 10;
    private static final String ALL_CORES = "0-" + (Runtime.getRuntime().availableProcessors() - 1);

    private final Stand stand;
    private long started;
    private long served;
    private long lastRefusal;

    Overload(Stand stand) {
        this.stand = stand;
    }

    private void pin(long process, String cores) throws IOException, InterruptedException {
        stand.programs.run("taskset", "-a", "-c", "-p", cores, process);
    }

    void run() throws IOException, InterruptedException {
        stand.warmUp();
        stand.refuseOverload();
        separate();
        double peak = Cpu.median(() -> stand.peak(3));
        flood("Warm, its first overload", peak, true);
        // Overload takes branches that the compiler had left out, so it has a warm-up of its own.
        Cpu.Work again = () -> {
            stand.sip.atRate(3 * peak, SECONDS / 2.0, due -> fetch());
            stand.sip.settle();
            return 1;
        };
        Cpu.warmUp(again, stand.server.processId());
        flood("Warm, a later overload", peak, true);
        stand.profile("overload", again);

        restart();
        flood("Cold, first 10 s", peak, false);
        flood("Cold, 10 to 20 s", peak, false);
        flood("Cold, 20 to 30 s", peak, true);

        // What a cold JVM can do at all, which tells the compiler's share of a miss from the overload's.
        stand.allowOverload();
        restart();
        stand.report.row(
                List.of("Peak a second", "Warm", "Cold, first 10 s", "10 to 20 s", "20 to 30 s"),
                "With no overload",
                Report.text("%,.0f", peak),
                Report.text("%,.0f", stand.peak(SECONDS)),
                Report.text("%,.0f", stand.peak(SECONDS)),
                Report.text("%,.0f", stand.peak(SECONDS)));
        pin(ProcessHandle.current().pid(), ALL_CORES);
    }

    private void separate() throws IOException, InterruptedException {
        pin(stand.server.processId(), "0");
        pin(ProcessHandle.current().pid(), "1");
    }

    /** A child inherits its parent's cores, and the JVM sizes its pools by them. */
    private void restart() throws IOException, InterruptedException {
        pin(ProcessHandle.current().pid(), ALL_CORES);
        stand.server.kill();
        stand.start();
        separate();
    }

    private void fetch() {
        stand.radios.fetch(stand.legs.get((int) (started++ % stand.legs.size())), done -> {
            served += done ? 1 : 0;
            lastRefusal = done ? lastRefusal : System.nanoTime();
        });
    }

    private void flood(String name, double peak, boolean recover) throws IOException {
        Histogram emergencies = new Histogram(3);
        int[] made = new int[1];
        CompletableFuture<FloorProbe.Times> floor = stand.probe.run(SECONDS, Optional.empty());
        long before = served;
        long start = System.nanoTime();
        stand.sip.atRate(3 * peak, SECONDS, due -> {
            fetch();
            if (due - start >= made[0] * 1_000_000_000L / EMERGENCIES) {
                int caller = made[0]++ % Stand.CALLS;
                stand.radios.call(
                        "v" + caller,
                        "e" + caller,
                        EMERGENCY,
                        Radios.sdp(stand.radios.sink, stand.radios.sink),
                        leg -> {
                            if (leg.answer().status() == 200) {
                                emergencies.recordValue(System.nanoTime() - due);
                                stand.radios.leave(leg);
                            }
                        });
            }
        });
        long end = System.nanoTime();
        double seconds = (end - start) / 1e9;
        double rate = (served - before) / seconds;
        if (recover) {
            stand.sip.atRate(0.5 * peak, 3, due -> fetch());
            stand.sip.settle();
        } else {
            long patience = end + 5_000_000_000L;
            stand.sip.until(
                    "the emergencies are answered",
                    () -> emergencies.getTotalCount() == made[0] || System.nanoTime() > patience);
        }
        stand.report.row(
                COLUMNS,
                name,
                Report.text("%,.0f", 3 * peak * SECONDS / seconds),
                Report.text("%,.0f", rate),
                Report.text("%.0f%%", 100 * rate / peak) + (rate < 0.8 * peak ? ", **missed**" : ""),
                emergencies.getTotalCount() + " of " + made[0],
                Report.millis(emergencies.getValueAtPercentile(99)),
                Report.millis(floor.join().floor().getValueAtPercentile(99)),
                recover ? Report.millis(Math.max(0, lastRefusal - end)) : "");
    }
}
