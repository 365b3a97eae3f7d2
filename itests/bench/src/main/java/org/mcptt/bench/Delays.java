package org.mcptt.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.HdrHistogram.Histogram;
import org.mcptt.demo.FreePorts;

/** Floor access under load, and the server's share of the budgets of TS 22.179. */
final class Delays {
    private static final int SECONDS = 15;
    private static final double LOAD = 0.7;
    /** Long enough for the shell to end one call before the next is due. */
    private static final long CALL_PERIOD = 2_000_000_000L;

    private final Stand stand;
    private int next;

    Delays(Stand stand) {
        this.stand = stand;
    }

    private FloorProbe.Times underLoad(double rate, double seconds, InetSocketAddress echo) {
        CompletableFuture<FloorProbe.Times> times = stand.probe.run(seconds, Optional.of(echo));
        stand.sip.atRate(
                rate, seconds, due -> stand.radios.fetch(stand.legs.get(next++ % stand.legs.size()), served -> {}));
        stand.sip.pause(0.3);
        return times.join();
    }

    void floor() throws IOException, InterruptedException {
        int port = FreePorts.next();
        Process echo = stand.programs.start(stand.programs.bare(), "echo", port);
        stand.warmUp();
        // Work is batched as the load rises, so 70% of the peak rate would keep the machine fully busy.
        double rate = 0.3 * stand.peak(3);
        for (int i = 0; i < 5; i++) {
            double tried = rate;
            rate *= LOAD / Cpu.busyShare(() -> underLoad(tried, 5, Udp.at(port)));
        }
        FloorProbe.Times times = underLoad(rate, SECONDS, Udp.at(port));
        stand.programs.stop(echo);
        stand.report.compare(
                "Floor Request to Granted, p99, beside " + Report.text("%,.0f", rate) + " fetches a second",
                (double) times.floor().getValueAtPercentile(99),
                "a UDP echo",
                (double) times.echo().getValueAtPercentile(99),
                3);
        stand.report.latency("Access time, at 70% load", times.floor(), 300);
    }

    /** Until the caller has its 200 and every member its ACK. */
    void setUp() throws IOException, InterruptedException {
        Histogram times = new Histogram(3);
        Set<String> acknowledged = new HashSet<>();
        // It is kept for the whole run, since a repeated message may belong to an earlier call.
        Set<String> released = new HashSet<>();
        stand.sip.others = request -> {
            String callId = request.header("Call-ID");
            if (request.is("BYE")) {
                released.add(callId);
            } else if (request.is("ACK") && !released.contains(callId)) {
                acknowledged.add(callId);
            }
        };
        long start = 0;
        for (int i = -8; i < 20; i++) {
            start = i <= 0 ? System.nanoTime() : start;
            long due = start + Math.max(0, i) * CALL_PERIOD;
            stand.sip.until("the next call is due", () -> System.nanoTime() >= due);
            acknowledged.clear();
            int leftBefore = released.size();
            List<Radios.Leg> caller = new ArrayList<>();
            stand.radios.join(
                    "u0",
                    "all",
                    "<session-type>prearranged</session-type>",
                    Radios.sdp(stand.radios.sink, stand.radios.sink),
                    caller::add);
            stand.sip.until(
                    "all 500 are in the call", () -> !caller.isEmpty() && acknowledged.size() == Stand.USERS - 1);
            if (i >= 0) {
                times.recordValue(System.nanoTime() - due);
            }
            stand.server.shell("mcptt:end-call all");
            stand.sip.until("all 500 have left", () -> released.size() == leftBefore + Stand.USERS);
        }
        stand.sip.others = request -> {};
        stand.report.latency("Set-up of a 500-member call", times, 1000);
    }
}
