package org.mcptt.runtime.replication;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mcptt.runtime.backup.BackupEntries;
import org.mcptt.runtime.backup.BackupEntry;
import org.mcptt.runtime.cell.Backup;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.dispatch.Egress;
import org.mcptt.runtime.membership.ClusterLink;
import org.mcptt.runtime.state.Key;

/** Gives each cell of a cluster's member its backup, and makes cells from the backups of other members. */
record Replicas(Cells cells, Egress egress, ClusterLink link, AliasSharing aliases) {
    Function<Cell, Backup> backupIn(ShardLease lease) {
        return cell -> new Replica(cell, lease, this);
    }

    CompletableFuture<Boolean> adopt(ShardLease lease, Key key, List<BackupEntry> entries, boolean orderly) {
        Consumer<Cell> restore = cell -> {
            BackupEntries.restore(cell, entries, cells);
            ((Replica) cell.backup().orElseThrow()).restore(entries, orderly);
            BackupEntries.all(BackupEntry.Acceptance.class, entries)
                    .forEach(entry -> cell.dialogs.respond(entry.request(), entry.response()));
            cell.events.relocate(orderly);
        };
        // A cell that has more than its state has dialogs, and so may have a call that is silent until it has moved.
        return cells.adopt(
                key,
                new Cells.Adoption(
                        BackupEntries.stateIn(entries),
                        () -> lease.enrol(key, ShardLease.Phase.RESTORING),
                        backupIn(lease),
                        restore),
                entries.size() > 1);
    }
}
