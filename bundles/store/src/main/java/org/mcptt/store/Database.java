package org.mcptt.store;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.h2.Driver;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.mcptt.api.store.Store;
import org.slf4j.LoggerFactory;

/** The tables, on one connection. One thread at a time uses it. */
final class Database implements AutoCloseable {
    /** The version of the table layout. A later release must still open every earlier version. */
    static final int FORMAT = 1;

    private final Connection connection;
    private long commits;

    /** Opens or creates state/store.mv.db. With {@code thorough}, it fails if any entry cannot be read. */
    Database(Path file, boolean thorough) throws SQLException {
        findLastCommit(file);
        // Every commit is synced, so H2 need not keep old chunks for long against a crash.
        connection = requireNonNull(new Driver()
                .connect(
                        "jdbc:h2:file:" + file.toAbsolutePath().resolveSibling("store")
                                + ";DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0;RETENTION_TIME=1000",
                        new Properties()));
        try {
            connection.setAutoCommit(false);
            prepare();
            commits = prepareCount();
            if (thorough) {
                readEveryPage();
            }
        } catch (SQLException unusable) {
            close();
            throw unusable;
        }
    }

    /**
     * After a crash, H2 2.5.252 trusts a file header that can be a chunk behind, and then opens without commits that
     * were synced. Its recovery mode reads the whole file and finds them, and closing repairs the header. That mode
     * also skips damaged pages silently, so the data is read only after opening again in normal mode.
     */
    private static void findLastCommit(Path file) throws SQLException {
        if (file.toFile().length() > 0) {
            try {
                new MVStore.Builder()
                        .fileName(file.toString())
                        .recoveryMode()
                        .autoCommitDisabled()
                        .open()
                        .close();
            } catch (RuntimeException unusable) {
                throw new SQLException(unusable);
            }
        }
    }

    /** Whether the file's header names a later version than the file holds. It writes nothing. */
    static boolean isBehindItsHeader(Path file) throws SQLException {
        try (MVStore store = new MVStore.Builder()
                .fileName(file.toString())
                .readOnly()
                .recoveryMode()
                .open()) {
            return store.getCurrentVersion() < DataUtils.readHexLong(store.getStoreHeader(), "version", 0);
        } catch (RuntimeException unusable) {
            throw new SQLException(unusable);
        }
    }

    /** The first release keeps no commit count and ignores this table, so adding the table leaves the format at 1. */
    private long prepareCount() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE IF NOT EXISTS store_commits (id INT PRIMARY KEY, total BIGINT NOT NULL)");
            try (ResultSet found = statement.executeQuery("SELECT total FROM store_commits")) {
                return found.next() ? found.getLong(1) : 0;
            }
        }
    }

    /** H2 has no checksum of a page's content, and reads a wiped part of the file as empty rows. */
    private void readEveryPage() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT owner, OCTET_LENGTH(content) FROM entries")) {
            while (rows.next()) {
                if (rows.getString(1) == null || rows.getObject(2) == null) {
                    throw new SQLDataException("some of its entries are wiped");
                }
            }
        }
    }

    /** How many times changes have been applied. */
    long commits() {
        return commits;
    }

    private void prepare() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE IF NOT EXISTS store_format (version INT NOT NULL)");
            try (ResultSet found = statement.executeQuery("SELECT version FROM store_format")) {
                if (found.next()) {
                    if (found.getInt(1) > FORMAT) {
                        throw new SQLException("it has format " + found.getInt(1)
                                + ", from a later release; this one reads up to " + FORMAT);
                    }
                    return;
                }
            }
            statement.execute(
                    "CREATE TABLE IF NOT EXISTS entries (owner VARCHAR NOT NULL, name VARCHAR NOT NULL, content VARBINARY NOT NULL, PRIMARY KEY (owner, name))");
            statement.execute("INSERT INTO store_format VALUES (" + FORMAT + ')');
            commit();
        }
    }

    Map<String, Map<String, byte[]>> readAll() throws SQLException {
        Map<String, Map<String, byte[]>> all = new HashMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT owner, name, content FROM entries ORDER BY _ROWID_")) {
            while (rows.next()) {
                all.computeIfAbsent(rows.getString(1), owner -> new LinkedHashMap<>())
                        .put(rows.getString(2), rows.getBytes(3));
            }
        }
        return all;
    }

    /** One transaction and one sync for all the changes. */
    void apply(List<Store.Change> changes) throws SQLException {
        try (PreparedStatement clear = connection.prepareStatement("DELETE FROM entries WHERE owner = ?");
                PreparedStatement remove =
                        connection.prepareStatement("DELETE FROM entries WHERE owner = ? AND name = ?");
                PreparedStatement put =
                        connection.prepareStatement("MERGE INTO entries KEY (owner, name) VALUES (?, ?, ?)");
                PreparedStatement count = connection.prepareStatement("MERGE INTO store_commits VALUES (1, ?)")) {
            run(count, commits + 1);
            for (Store.Change change : changes) {
                if (change.replace()) {
                    run(clear, change.key());
                }
                for (String name : change.remove()) {
                    run(remove, change.key(), name);
                }
                for (Map.Entry<String, byte[]> entry : change.put().entrySet()) {
                    run(put, change.key(), entry.getKey(), entry.getValue());
                }
            }
        }
        commit();
        commits++;
    }

    private static void run(PreparedStatement statement, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        statement.executeUpdate();
    }

    /** H2's own commit only reaches memory, so the file is synced as well. */
    private void commit() throws SQLException {
        connection.commit();
        try (Statement statement = connection.createStatement()) {
            statement.execute("CHECKPOINT SYNC");
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException failure) {
            LoggerFactory.getLogger(Database.class).debug("The database did not close cleanly", failure);
        }
    }
}
