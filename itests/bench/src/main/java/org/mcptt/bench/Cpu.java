package org.mcptt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** CPU time for each unit of work: user and system, of every thread and child, as the median of three runs. */
final class Cpu {
    private static final int RUNS = 3;
    private static final int MAX_WARM_UPS = 25;

    /** One run. */
    @FunctionalInterface
    interface Work {
        /** Returns how many units it did, or for {@link #median} its own figure. */
        double run() throws IOException, InterruptedException;
    }

    private Cpu() {}

    static double perUnit(Work work, long... processes) throws IOException, InterruptedException {
        return median(() -> {
            long before = usedBy(processes);
            double units = work.run();
            return (usedBy(processes) - before) / units;
        });
    }

    static double median(Work figure) throws IOException, InterruptedException {
        double[] figures = new double[RUNS];
        for (int i = 0; i < RUNS; i++) {
            figures[i] = figure.run();
        }
        Arrays.sort(figures);
        return figures[RUNS / 2];
    }

    /** Repeats the work until the JVM spends less than a twentieth of two runs in a row on compiling. */
    static void warmUp(Work work, long process) throws IOException, InterruptedException {
        for (int runs = 0, quiet = 0; runs < MAX_WARM_UPS && quiet < 2; runs++) {
            long before = usedBy(process);
            long compiled = compiling(process);
            work.run();
            quiet = 20 * (compiling(process) - compiled) < usedBy(process) - before ? quiet + 1 : 0;
        }
    }

    private static long usedBy(long... processes) {
        return Arrays.stream(processes)
                .mapToObj(id -> ProcessHandle.of(id).orElseThrow())
                .flatMap(process -> Stream.concat(Stream.of(process), process.descendants()))
                .mapToLong(process ->
                        process.info().totalCpuDuration().orElseThrow().toNanos())
                .sum();
    }

    /** A thread's stat has its name in brackets, and its user and system time in hundredths of a second. */
    private static long compiling(long process) throws IOException {
        long ticks = 0;
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + process + "/task"))) {
            for (Path thread : threads.toList()) {
                try {
                    String stat = Files.readString(thread.resolve("stat"));
                    String[] fields = stat.substring(stat.lastIndexOf(')')).split(" ", -1);
                    ticks += stat.contains(" CompilerThre")
                            ? Long.parseLong(fields[12]) + Long.parseLong(fields[13])
                            : 0;
                } catch (IOException ended) {
                    Report.require(!Files.exists(thread), thread + " cannot be read");
                }
            }
        }
        return ticks * 10_000_000;
    }

    /** How much of the whole machine's time goes on anything while some work runs. */
    static double busyShare(Runnable work) throws IOException {
        long[] before = machineTicks();
        work.run();
        long[] after = machineTicks();
        return 1
                - (double) (after[3] - before[3])
                        / (Arrays.stream(after).sum() - Arrays.stream(before).sum());
    }

    /** The fourth is idle time. */
    private static long[] machineTicks() throws IOException {
        return Arrays.stream(Files.readAllLines(Path.of("/proc/stat")).get(0).split(" +", -1))
                .skip(1)
                .limit(8)
                .mapToLong(Long::parseLong)
                .toArray();
    }
}
