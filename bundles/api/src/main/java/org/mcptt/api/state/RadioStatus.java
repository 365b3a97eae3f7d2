package org.mcptt.api.state;

import java.util.Set;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;

/**
 * What the participating function has seen of one client's comings and goings. It is not stored. From it, a group's
 * owner learns when the client has to be told of an emergency again.
 *
 * @param registration the hash of its last REGISTER's Call-ID, which changes when it restarts (RFC 3261 clause 10.2)
 * @param unreached the groups whose emergency notices could not be delivered since it was last heard
 * @param turnedAway the groups whose urgent invitations were refused because it is in their patch's call already
 * @param returned the groups whose owners have yet to be told that it may have missed or forgotten something
 * @param doubted the legs of the calls that it was in when it restarted, which it has probably forgotten
 */
public record RadioStatus(
        int registration, Set<GroupId> unreached, Set<GroupId> turnedAway, Set<GroupId> returned, Set<LegId> doubted) {
    public static final RadioStatus NONE = new RadioStatus(0, Set.of(), Set.of(), Set.of(), Set.of());

    public RadioStatus withRegistration(int changed) {
        return new RadioStatus(changed, unreached, turnedAway, returned, doubted);
    }

    public RadioStatus withUnreached(Set<GroupId> changed) {
        return new RadioStatus(registration, changed, turnedAway, returned, doubted);
    }

    public RadioStatus withTurnedAway(Set<GroupId> changed) {
        return new RadioStatus(registration, unreached, changed, returned, doubted);
    }

    public RadioStatus withReturned(Set<GroupId> changed) {
        return new RadioStatus(registration, unreached, turnedAway, changed, doubted);
    }

    public RadioStatus withDoubted(Set<LegId> changed) {
        return new RadioStatus(registration, unreached, turnedAway, returned, changed);
    }
}
