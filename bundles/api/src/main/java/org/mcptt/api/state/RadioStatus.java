package org.mcptt.api.state;

import java.util.Set;
import org.mcptt.api.id.GroupId;

/**
 * What the participating function has seen of one client's comings and goings. It is not stored. From it, a group's
 * owner learns when the client has to be told of an emergency again.
 *
 * @param registration the hash of its last REGISTER's Call-ID, which changes when it restarts (RFC 3261 clause 10.2)
 * @param unreached the groups whose emergency notices could not be delivered since it was last heard
 * @param turnedAway the groups whose urgent invitations were refused because it is in their patch's call already
 * @param returned the groups whose owners have yet to be told that it may have missed or forgotten something
 */
public record RadioStatus(int registration, Set<GroupId> unreached, Set<GroupId> turnedAway, Set<GroupId> returned) {
    public static final RadioStatus NONE = new RadioStatus(0, Set.of(), Set.of(), Set.of());
}
