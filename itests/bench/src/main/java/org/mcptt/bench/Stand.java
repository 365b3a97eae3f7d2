package org.mcptt.bench;

import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mcptt.api.body.SessionType;
import org.mcptt.demo.FleetFiles;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.ServerProcess;

/**
 * The server under test, with its fleet and the load. Users u0 to u499 are in 100 chat calls of five, g0 to g99, and v0
 * to v499 visit those. All the u's also belong to the chat group crowd and the prearranged group all.
 */
final class Stand implements AutoCloseable {
    static final int USERS = 500;
    static final int CALLS = USERS / 5;
    /** Costs are measured with refusals put off, so that a slow start or the profiler does not fail a run. */
    private static final String NEVER_REFUSE = "10000";

    final Programs programs;
    final Report report;
    final ServerProcess server;
    final Generator sip = new Generator();
    final Radios radios;
    final FloorProbe probe = new FloorProbe();
    final List<Radios.Leg> legs = new ArrayList<>();
    private final DatagramChannel sink = Udp.open(0);
    private final boolean profiling;

    Stand(ServerProcess server, Programs programs, Report report, boolean profiling) throws IOException {
        this.programs = programs;
        this.report = report;
        this.profiling = profiling;
        this.server = server;
        configure(server);
        radios = new Radios(sip, server.sipPort(), Udp.portOf(sink));
    }

    void configure(ServerProcess server) throws IOException {
        server.set("sip.outbound-proxy", "sip:127.0.0.1:" + sip.port);
        server.set("overload.delay-millis", NEVER_REFUSE);
        server.withShell();
        server.set("drain.seconds", "0");
        server.set("drain.emergency-seconds", "0");
    }

    static List<String> names(String prefix, int from, int to) {
        return IntStream.range(from, to).mapToObj(number -> prefix + number).toList();
    }

    static void writeFleet(ServerProcess server) throws IOException {
        FleetFiles files = new FleetFiles(server.home());
        for (int i = 0; i < USERS; i++) {
            files.user("u" + i, List.of("all"));
            files.user("v" + i, List.of());
        }
        for (int i = 0; i < CALLS; i++) {
            files.group(
                    "g" + i,
                    "",
                    SessionType.CHAT,
                    Stream.of("u", "v").flatMap(Stand.crewOf(i)).toList());
            files.group("e" + i, "", SessionType.CHAT, List.of("v" + i));
        }
        files.group(
                "crowd",
                "",
                SessionType.CHAT,
                Stream.concat(names("u", 0, USERS).stream(), names("v", 0, USERS).stream())
                        .toList());
        files.group("all", "", SessionType.PREARRANGED, names("u", 0, USERS));
        files.bind();
    }

    private static Function<String, Stream<String>> crewOf(int call) {
        return prefix -> names(prefix, 5 * call, 5 * call + 5).stream();
    }

    /** The first member of each call is the one that the floor probe presses for. */
    void startCalls(int calls, IntFunction<String> userOf) {
        legs.clear();
        probe.forget();
        sip.each(
                5 * calls,
                i -> radios.join(
                        userOf.apply(i),
                        "g" + i / 5,
                        Radios.CHAT,
                        Radios.sdp(radios.sink, i % 5 == 0 ? probe.port() : radios.sink),
                        leg -> {
                            legs.add(leg);
                            if (i % 5 == 0) {
                                probe.add(leg);
                            }
                        }));
    }

    void start() throws IOException, InterruptedException {
        server.start();
        startCalls(CALLS, i -> "u" + i);
    }

    /** The server's cost, after warm-up. A profile of further runs goes to NAME.jfr if one was asked for. */
    double cost(String name, Cpu.Work work) throws IOException, InterruptedException {
        Cpu.warmUp(work, server.processId());
        double cost = Cpu.perUnit(work, server.processId());
        profile(name, work);
        return cost;
    }

    void profile(String name, Cpu.Work work) throws IOException, InterruptedException {
        if (profiling) {
            programs.jcmd(server.processId(), "JFR.start", "name=" + name, "settings=profile");
            work.run();
            work.run();
            programs.jcmd(
                    server.processId(),
                    "JFR.stop",
                    "name=" + name,
                    "filename=" + programs.folder.resolve(name + ".jfr"));
        }
    }

    static double peerCost(Cpu.Work work, Process... peers) throws IOException, InterruptedException {
        work.run();
        return Cpu.perUnit(work, Arrays.stream(peers).mapToLong(Process::pid).toArray());
    }

    /** Has SIPp play a scenario, with a line of fields for each call in turn. Any failed call fails it. */
    Cpu.Work sipp(String scenario, int targetPort, int perSecond, int seconds, Stream<String> lines)
            throws IOException {
        Path fields = Files.writeString(
                Files.createTempFile(programs.folder, "fields", ".csv"),
                lines.collect(Collectors.joining("\n", "SEQUENTIAL\n", "\n")));
        Path script = programs.file(scenario, Map.of());
        int port = FreePorts.next();
        int mediaPort = FreePorts.next();
        int controlPort = FreePorts.next();
        return () -> {
            Process sipp = programs.start(
                    "sipp",
                    "127.0.0.1:" + targetPort,
                    "-sf",
                    script,
                    "-inf",
                    fields,
                    "-r",
                    perSecond,
                    "-m",
                    perSecond * seconds,
                    "-l",
                    400,
                    "-i",
                    "127.0.0.1",
                    "-p",
                    port,
                    "-mi",
                    "127.0.0.1",
                    "-mp",
                    mediaPort,
                    "-ci",
                    "127.0.0.1",
                    "-cp",
                    controlPort,
                    "-key",
                    "sink",
                    radios.sink,
                    "-buff_size",
                    4 << 20,
                    "-nostdin",
                    "-trace_err",
                    "-timeout",
                    "60s",
                    "-timeout_error");
            sip.until("SIPp has finished", () -> !sipp.isAlive());
            programs.finish(sipp, "sipp");
            return perSecond * seconds;
        };
    }

    /** Fetches rosters as fast as the server answers, and returns how many a second. */
    double peak(double seconds) {
        int[] counts = new int[2];
        long end = System.nanoTime() + (long) (seconds * 1e9);
        for (int started = 0; System.nanoTime() < end; ) {
            for (; started - counts[0] - counts[1] < 48; started++) {
                radios.fetch(legs.get(started % legs.size()), served -> counts[served ? 0 : 1]++);
            }
            sip.turn(true);
        }
        double rate = counts[0] / seconds;
        sip.pause(0.3);
        return rate;
    }

    void allowOverload() throws IOException {
        server.set("overload.delay-millis", NEVER_REFUSE);
    }

    void refuseOverload() throws IOException {
        server.set("overload.delay-millis", "");
        sip.pause(3);
    }

    void warmUp() throws IOException, InterruptedException {
        Cpu.warmUp(() -> peak(3), server.processId());
    }

    @Override
    public void close() throws IOException {
        server.close();
        sip.close();
        sink.close();
        probe.close();
    }
}
