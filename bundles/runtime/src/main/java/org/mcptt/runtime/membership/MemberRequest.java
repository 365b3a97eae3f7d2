package org.mcptt.runtime.membership;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.cell.SequenceNumber;
import org.mcptt.runtime.dispatch.Inbound;
import org.mcptt.runtime.state.Key;

/** What one member of a cluster sends to another. The names of the kinds are part of the format that they share. */
public sealed interface MemberRequest {
    /** A SIP message for one of the cells of the receiving member. */
    record Mail(int shard, SequenceNumber sequence, Inbound inbound) implements MemberRequest {}

    /** For the member whose transport has the request. */
    record Respond(String transaction, SipResponse response) implements MemberRequest {}

    /** For the member whose transport sent the INVITE. */
    record Withdraw(String transaction) implements MemberRequest {}

    /** Every public identity that the users of some shards are signed in under. */
    record Aliases(Set<Integer> shards, Map<String, String> users) implements MemberRequest {}

    /** The public identities of one user have changed. */
    record AliasChange(Key key, Set<String> before, Set<String> after) implements MemberRequest {}

    /** Asks the member to keep these on its disk. */
    record Keep(List<DiskCopy> copies) implements MemberRequest {}

    /** Asks what the member's disk has of some shards. */
    record Recall(Set<Integer> shards) implements MemberRequest {}

    /** Asks for a key's state. */
    record StateOf(Key key) implements MemberRequest {}

    /** For the operator's tools. */
    record Question(String text) implements MemberRequest {}
}
