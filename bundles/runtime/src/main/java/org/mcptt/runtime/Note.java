package org.mcptt.runtime;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mcptt.api.sip.SipResponse;

/** What one member of a cluster sends to another. */
sealed interface Note {
    /** For a cell. */
    record Mail(int shard, Stamp stamp, Letter letter) implements Note {}

    /** For the member whose transport has the request. */
    record Respond(String transaction, SipResponse response) implements Note {}

    /** For the member whose transport sent the INVITE. */
    record Withdraw(String transaction) implements Note {}

    /** Every public identity that the users of some shards are signed in under. */
    record Aliases(Set<Integer> shards, Map<String, String> users) implements Note {}

    /** One user's have changed. */
    record AliasChange(Key key, Set<String> before, Set<String> after) implements Note {}

    /** For the member's disk. */
    record Keep(List<Archive.Copy> copies) implements Note {}

    /** Asks what the member's disk has of some shards. */
    record Recall(Set<Integer> shards) implements Note {}

    /** Asks for a key's state. */
    record StateOf(Key key) implements Note {}

    /** For the operator's tools. */
    record Question(String text) implements Note {}
}
