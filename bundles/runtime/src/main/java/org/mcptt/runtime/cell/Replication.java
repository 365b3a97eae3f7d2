package org.mcptt.runtime.cell;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.state.Key;

/** What the cells need from a cluster. A single server has none. */
public interface Replication {
    /** Whether this member runs the key. */
    boolean holds(Key key);

    /** Counts in a new cell, and gives the maker of its backup. Nothing if another member runs the key. */
    Optional<Function<Cell, Backup>> admit(Key key);

    /**
     * The state of a key that another member runs. It throws {@link NotYetException} until that member has answered.
     */
    Optional<KeyState> remoteState(Key key);

    /** Writes the durable part of a state to the members' disks. The result is true once this member's disk has it. */
    CompletableFuture<Boolean> store(Key key, @Nullable KeyState state);
}
