package org.mcptt.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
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
import org.mcptt.toolkit.config.Daemons;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A rotated file of JSON lines. It has a thread of its own, so that no call waits for the disk. */
final class RecordFile implements AutoCloseable {
    /** Of each line. A later release only adds fields under this number. */
    private static final int FORMAT = 1;

    private static final Logger LOG = LoggerFactory.getLogger(RecordFile.class);
    private static final Gson JSON = new GsonBuilder().disableHtmlEscaping().create();
    private static final int MAX_WAITING = 50_000;

    final LongAdder lost = new LongAdder();
    private final String name;
    private final ThreadPoolExecutor writer;
    private volatile OperationsSettings.Rotation rotation;
    private volatile Optional<String> complaint = Optional.empty();
    private @Nullable FileHandler file;
    private boolean failed;

    RecordFile(String name, OperationsSettings.Rotation rotation) {
        this.name = name;
        this.rotation = rotation;
        writer = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(MAX_WAITING),
                Daemons.named("mcptt-" + name),
                (task, full) -> lose("the disk is too slow"));
    }

    static Row begin(Instant time) {
        return new Row().with("format", FORMAT).with("time", time);
    }

    void use(OperationsSettings.Rotation changed) {
        if (!changed.equals(rotation)) {
            rotation = changed;
            writer.execute(this::closeFile);
        }
    }

    void add(Row record) {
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
            lose(unopened.toString());
        }
        if (failed) {
            closeFile();
        } else if (writer.getQueue().isEmpty()) {
            complaint = Optional.empty();
        }
    }

    private FileHandler open() throws IOException {
        OperationsSettings.Rotation now = rotation;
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
                    lose(String.valueOf(cause));
                }
            }
        });
        return opened;
    }

    private void lose(String why) {
        lost.increment();
        String text = "the " + name + " records cannot be written: " + Syntax.printable(why);
        if (complaint.isEmpty()) {
            LOG.error("{}", text);
        }
        complaint = Optional.of(text);
    }

    Optional<String> complaint() {
        return complaint;
    }

    private void closeFile() {
        if (file != null) {
            file.close();
            file = null;
        }
    }

    /** Writes what is waiting first. */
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
}
