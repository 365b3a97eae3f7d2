package org.mcptt.runtime.cell;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.mcptt.api.function.Event;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.context.Environment;
import org.mcptt.runtime.service.Observers;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.SharedStates;

/**
 * Puts a cell's next state in force, and tells whatever follows it: observers, the index of aliases and other
 * procedures.
 */
record StateChanges(Environment environment, Aliases aliases, Consumer<Key> review) {
    void commit(Cell cell, KeyState next, Optional<Event> event) {
        Key key = cell.key;
        KeyState before = cell.state().orElse(null);
        Observers observers = environment.services().observers;
        if (key.isFocus() && !observers.all.isEmpty()) {
            Observer.Change change = new Observer.Change(
                    key.id(),
                    cell.state(),
                    next,
                    event,
                    cell.events.received,
                    environment.scheduler().now());
            observers.tell(observer -> observer.changed(change));
        }
        if (!SharedStates.haveSameSignIns(before, next)) {
            aliases.change(key, before == null ? Set.of() : before.aliases(), next.aliases());
        }
        cell.setState(next);
        environment
                .services()
                .procedures
                .forEachFollower(before, next, follower -> review.accept(new Key(follower, key.id())));
    }

    /** The cell has come from another member of the cluster, or has left for one. */
    void moved(Cell cell, boolean arrived) {
        cell.state()
                .filter(state -> cell.key.isFocus())
                .ifPresent(state -> environment
                        .services()
                        .observers
                        .tell(observer -> observer.moved(
                                cell.key.id(),
                                state,
                                arrived,
                                environment.scheduler().now())));
    }
}
