package org.mcptt.operations;

import java.util.Optional;
import java.util.function.Function;
import org.mcptt.operations.records.RecordFile;
import org.mcptt.operations.trace.HepSender;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.ServerFolders;
import org.mcptt.toolkit.net.Addresses;

/**
 * The {@code records.*} and {@code trace.*} keys.
 *
 * @param traceBytes zero if nothing is traced
 */
record OperationsSettings(RecordFile.Rotation records, long traceBytes, Optional<HepSender.Collector> collector) {

    static OperationsSettings from(Config config) {
        int agent = config.number("trace.hep-id", 2001, 0, 999_999_999);
        Optional<String> password = config.optional("trace.hep-password", Function.identity());
        return new OperationsSettings(
                new RecordFile.Rotation(
                        config.get("records.folder", "records", ServerFolders.serverFolder()::resolve),
                        (long) config.number("records.kilobytes", 32_768, 1, 4 << 20) << 10,
                        config.number("records.files", 20, 2, 1000)),
                (long) config.number("trace.megabytes", 16, 0, 1024) << 20,
                config.optional(
                        "trace.hep", text -> new HepSender.Collector(Addresses.withPort(text, 9060), agent, password)));
    }
}
