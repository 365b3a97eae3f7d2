package org.mcptt.runtime;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.state.KeyState;

/** The answer to a {@link Note}. */
sealed interface Reply {
    Reply DONE = new Done();
    Reply NOT_TAKEN = new NotTaken();

    /** It has been done. */
    record Done() implements Reply {}

    /** Not here or not now; and to the sender, not at all. */
    record NotTaken() implements Reply {}

    /** What a disk has. */
    record Copies(List<Archive.Copy> copies) implements Reply {}

    /** A key's state, if it has one. */
    record State(Optional<KeyState> state) implements Reply {}

    /** From the operator's tools. */
    record Text(String text) implements Reply {}
}
