package org.mcptt.runtime.membership;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.state.KeyState;

/** The answer to a {@link MemberRequest}. */
public sealed interface MemberReply {
    MemberReply DONE = new Done();
    MemberReply NOT_TAKEN = new NotTaken();

    /** It has been done. */
    record Done() implements MemberReply {}

    /** The member cannot do it now, or does not hold the shard. The sender gets this as its result if it gives up. */
    record NotTaken() implements MemberReply {}

    /** What a disk has. */
    record Copies(List<DiskCopy> copies) implements MemberReply {}

    /** A key's state, if it has one. */
    record State(Optional<KeyState> state) implements MemberReply {}

    /** From the operator's tools. */
    record Text(String text) implements MemberReply {}
}
