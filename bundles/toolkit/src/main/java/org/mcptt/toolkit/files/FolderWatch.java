package org.mcptt.toolkit.files;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits for the operating system to say that something in some folders has changed. */
final class FolderWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FolderWatch.class);

    private final List<Path> folders;
    private @Nullable WatchService service;

    FolderWatch(List<Path> folders) {
        this.folders = folders;
    }

    /** Watches those of the folders that exist now. False if none does, or if the system has no watch to spare. */
    boolean renew() {
        List<Path> present = folders.stream().filter(Files::isDirectory).toList();
        try {
            for (Path folder : present) {
                WatchService open = service == null ? folder.getFileSystem().newWatchService() : service;
                service = open;
                folder.register(open, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
            }
            return !present.isEmpty();
        } catch (IOException | UnsupportedOperationException unwatchable) {
            LOG.debug("{} cannot be watched", folders, unwatchable);
            return false;
        }
    }

    /** Returns as soon as there has been a change since the last call, or else when the time is up. */
    void await(Duration time) throws InterruptedException {
        WatchService open = requireNonNull(service);
        for (WatchKey key = open.poll(time.toNanos(), TimeUnit.NANOSECONDS); key != null; key = open.poll()) {
            key.pollEvents();
            key.reset();
        }
    }

    @Override
    public void close() {
        try {
            if (service != null) {
                service.close();
            }
        } catch (IOException failure) {
            LOG.debug("The watch on {} did not close cleanly", folders, failure);
        }
    }
}
