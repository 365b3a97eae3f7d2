package org.mcptt.bench;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.mcptt.demo.ServerProcess;
import org.mcptt.demo.Trio;

/** Three members: what a request costs all of them together, and how long calls are silent when one is killed. */
final class Clustering {
    private static final int FETCHES = 150;

    private final Stand stand;
    private final Trio trio;

    Clustering(Stand stand, Trio trio) {
        this.stand = stand;
        this.trio = trio;
    }

    /** Every request goes to the first member, which is never killed, so two in three are passed on. */
    void run() throws IOException, InterruptedException {
        for (ServerProcess member : trio.servers()) {
            Stand.writeFleet(member);
            stand.configure(member);
        }
        trio.start();
        stand.startCalls(Stand.CALLS, i -> "u" + i);
        long[] processes =
                trio.servers().stream().mapToLong(ServerProcess::processId).toArray();
        Cpu.warmUp(() -> stand.peak(6), processes[0]);
        int port = stand.server.sipPort();
        Cpu.Work fetches = stand.sipp(
                "fetch.xml",
                port,
                2 * FETCHES,
                Signalling.SECONDS,
                stand.legs.stream().map(leg -> leg.user() + ';' + leg.group() + ";participating"));
        Cpu.Work joins = stand.sipp(
                "join.xml",
                port,
                FETCHES,
                Signalling.SECONDS,
                IntStream.range(0, Stand.USERS).mapToObj(i -> "v" + i + ";g" + i / 5));
        double fetch = Cpu.perUnit(fetches, processes);
        Cpu.warmUp(joins, processes[0]);
        double join = Cpu.perUnit(joins, processes);
        double[] gaps = {gap(1), gap(2), gap(1)};
        Arrays.sort(gaps);
        stand.report.row(
                List.of("Cluster of three", "A fetch", "A join and leave", "Gap, median", "Gap, worst", "Target"),
                "All members together",
                Report.micros(fetch),
                Report.micros(join),
                Report.millis(gaps[1]),
                Report.millis(gaps[2]),
                "3,000 ms, " + (gaps[2] < 3e9 ? "met" : "**missed**"));
    }

    /** From SIGKILL until every leg of that member's calls has its new ports, and the last call has granted its floor. */
    private double gap(int member) throws IOException, InterruptedException {
        ServerProcess victim = trio.servers().get(member);
        long legs = victim.reading("mcptt_media_legs");
        Report.require(legs > 0, "the member has no call");
        Set<String> moved = new HashSet<>();
        Deque<Sip> offers = new ArrayDeque<>();
        stand.sip.answers =
                offer -> Radios.sdp(stand.radios.sink, isProbed(offer) ? stand.probe.port() : stand.radios.sink);
        stand.sip.others = request -> {
            if (request.is("ACK")) {
                moved.add(request.header("Call-ID"));
            } else if (request.is("INVITE") && isProbed(request)) {
                offers.add(request);
            }
            Report.require(!request.is("BYE"), "a call was dropped");
        };
        long start = System.nanoTime();
        victim.kill();
        stand.sip.until("the calls have moved", () -> moved.size() >= legs);
        Radios.Leg last = new Radios.Leg("", "", offers.getLast());
        stand.probe.press(last);
        long gap = System.nanoTime() - start;
        stand.probe.release(last);
        FutureTask<Boolean> restart = new FutureTask<>(() -> {
            trio.start();
            return true;
        });
        new Thread(restart).start();
        stand.sip.until("the member is back", restart::isDone);
        stand.peak(10);
        Report.require(Trio.total(trio.readings("mcptt_media_legs")) == stand.legs.size(), "a leg was lost");
        return gap;
    }

    private static boolean isProbed(Sip offer) {
        return Integer.parseInt(offer.after("\r\nTo: <sip:u", '@')) % 5 == 0;
    }
}
