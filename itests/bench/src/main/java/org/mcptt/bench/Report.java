package org.mcptt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** The figures, as Markdown tables on the screen and in a file. */
final class Report {
    private final Path file;
    private String heading = "";

    Report(Path file) throws IOException {
        this.file = Files.writeString(file, "");
    }

    /** A wrong answer ends the benchmark, since a figure for wrong work is worth nothing. */
    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(otherwise);
        }
    }

    void row(List<String> columns, Object... cells) throws IOException {
        String head = "\n| " + String.join(" | ", columns) + " |\n" + "|---".repeat(columns.size()) + "|\n";
        String text = (head.equals(heading) ? "" : head)
                + Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |\n"));
        heading = head;
        System.out.print(text);
        Files.writeString(file, text, StandardOpenOption.APPEND);
    }

    /** A miss is a figure like any other, and is marked. */
    void compare(String work, double ours, String peer, double theirs, double target) throws IOException {
        compare(work, ours, peer, theirs, text("%.1f", target) + (ours / theirs <= target ? ", met" : ", **missed**"));
    }

    void compare(String work, double ours, String peer, double theirs) throws IOException {
        compare(work, ours, peer, theirs, "none");
    }

    private void compare(String work, double ours, String peer, double theirs, String verdict) throws IOException {
        row(
                List.of("Work", "This server", "Beside", "Ratio", "Target"),
                work,
                micros(ours),
                peer + ", " + micros(theirs),
                text("%.2f", ours / theirs),
                verdict);
    }

    void latency(String what, Histogram nanos, int budgetMillis) throws IOException {
        row(
                List.of("Delay", "Samples", "p50", "p99", "Worst", "Budget"),
                what,
                nanos.getTotalCount(),
                millis(nanos.getValueAtPercentile(50)),
                millis(nanos.getValueAtPercentile(99)),
                millis(nanos.getMaxValue()),
                budgetMillis + " ms");
    }

    static String text(String format, Object value) {
        return String.format(Locale.ROOT, format, value);
    }

    static String micros(double nanos) {
        return text(nanos < 100_000 ? "%.1f µs" : "%,.0f µs", nanos / 1e3);
    }

    static String millis(long nanos) {
        return text(nanos < 1e7 ? "%.2f ms" : "%,.0f ms", nanos / 1e6);
    }
}
