package org.mcptt.bench;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import org.mcptt.demo.ServerProcess;
import org.mcptt.demo.Trio;

/** Three members: what a request costs all of them together, and how long calls are silent when one is killed. */
final class Clustering {

    /** In nanoseconds after SIGKILL. */
    private record Gap(long legs, long first, long last) {}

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
        Cpu.Work fetches = () -> stand.peak(Signalling.SECONDS) * Signalling.SECONDS;
        Cpu.Work joins = () -> {
            stand.sip.each(
                    Stand.USERS,
                    i -> stand.radios.join(
                            "v" + i,
                            "g" + i / 5,
                            Radios.CHAT,
                            Radios.sdp(stand.radios.sink, stand.radios.sink),
                            stand.radios::leave));
            return Stand.USERS;
        };
        // Three compilers share the cores with the load, so they are left to catch up between runs.
        Cpu.warmUp(
                () -> {
                    fetches.run();
                    joins.run();
                    stand.sip.pause(2);
                    return 1;
                },
                processes[0]);
        double fetch = Cpu.perUnit(fetches, processes);
        double join = Cpu.perUnit(joins, processes);
        List<Gap> gaps = List.of(gap(1), gap(2), gap(1));
        stand.report.row(
                List.of("Cluster of three", "A fetch", "A join and leave"),
                "All members together",
                Report.micros(fetch),
                Report.micros(join));
        for (Gap gap : gaps) {
            stand.report.row(
                    List.of("Legs that moved", "The first has its ports", "The last, and a floor is granted", "Target"),
                    gap.legs(),
                    Report.millis(gap.first()),
                    Report.millis(gap.last()),
                    "3,000 ms, " + (gap.last() < 3e9 ? "met" : "**missed**"));
        }
    }

    private Gap gap(int member) throws IOException, InterruptedException {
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
        stand.sip.until("a call has moved", () -> !moved.isEmpty());
        long first = System.nanoTime() - start;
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
        return new Gap(legs, first, gap);
    }

    private static boolean isProbed(Sip offer) {
        return Integer.parseInt(offer.after("\r\nTo: <sip:u", '@')) % 5 == 0;
    }
}
