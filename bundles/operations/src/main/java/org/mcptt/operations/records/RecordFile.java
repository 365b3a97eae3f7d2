package org.mcptt.operations.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.logging.ErrorManager;
import java.util.logging.FileHandler;
import java.util.logging.Formatter;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.threads.Daemons;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A rotated file of JSON lines. It has a thread of its own, so that no call waits for the disk. */
public final class RecordFile implements AutoCloseable {
    /** The format number in each line. While it stays the same, releases may only add fields. */
    private static final int FORMAT = 1;

    private static final Logger LOG = LoggerFactory.getLogger(RecordFile.class);
    private static final Gson JSON = new GsonBuilder().disableHtmlEscaping().create();
    private static final int MAX_WAITING = 50_000;

    public final LongAdder lost = new LongAdder();
    private final String name;
    private final ThreadPoolExecutor writer;
    private volatile Rotation rotation;
    private volatile Optional<String> complaint = Optional.empty();
    private @Nullable FileHandler file;
    private boolean failed;

    public RecordFile(String name, Rotation rotation) {
        this.name = name;
        this.rotation = rotation;
        writer = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(MAX_WAITING),
                Daemons.named("mcptt-" + name),
                (task, full) -> countLoss("the disk is too slow"));
    }

    public static Row begin(Instant time) {
        return new Row().with("format", FORMAT).with("time", time);
    }

    public void use(Rotation changed) {
        if (!changed.equals(rotation)) {
            rotation = changed;
            writer.execute(this::closeFile);
        }
    }

    public void add(Row record) {
        writer.execute(() -> write(JSON.toJson(record.cells())));
    }

    /** After a failure the file is opened again, so that writing resumes once there is room. */
    private void write(String line) {
        failed = false;
        try {
            if (file == null) {
                file = open();
            }
            file.publish(new LogRecord(Level.INFO, line));
        } catch (IOException unopened) {
            failed = true;
            countLoss(unopened.toString());
        }
        if (failed) {
            closeFile();
        } else if (writer.getQueue().isEmpty()) {
            complaint = Optional.empty();
        }
    }

    private FileHandler open() throws IOException {
        Rotation now = rotation;
        FileHandler opened = new FileHandler(
                Files.createDirectories(now.folder()).toString().replace("%", "%%") + '/' + name + ".%g.jsonl",
                now.bytes(),
                now.files(),
                true);
        opened.setEncoding(UTF_8.name());
        opened.setFormatter(new Formatter() {
            @Override
            public String format(LogRecord record) {
                return record.getMessage() + '\n';
            }
        });
        opened.setErrorManager(new ErrorManager() {
            @Override
            public synchronized void error(@Nullable String message, @Nullable Exception cause, int code) {
                if (!failed) {
                    failed = true;
                    countLoss(String.valueOf(cause));
                }
            }
        });
        return opened;
    }

    private void countLoss(String why) {
        lost.increment();
        String text = "the " + name + " records cannot be written: " + Syntax.printable(why);
        if (complaint.isEmpty()) {
            LOG.error("{}", text);
        }
        complaint = Optional.of(text);
    }

    public Optional<String> complaint() {
        return complaint;
    }

    private void closeFile() {
        if (file != null) {
            file.close();
            file = null;
        }
    }

    /** Writes the queued records, and then closes the file. */
    @Override
    public void close() {
        writer.execute(this::closeFile);
        writer.shutdown();
        try {
            writer.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    /** Where records go, and how many files of what size each kind keeps. */
    public record Rotation(Path folder, long bytes, int files) {}
}
