package org.mcptt.api.media;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.osgi.annotation.versioning.ProviderType;

/** The media of calls. No method blocks, and calls from one thread take effect in order. */
@ProviderType
public interface MediaPlane {
    /** Whether the relay may send to every address of this peer. */
    boolean mayReach(RemoteMedia peer);

    /**
     * Takes ports for a leg. Empty if none are left.
     *
     * @param peer an address of the family that is wanted, if that is known
     */
    Optional<LocalMedia> open(LegId leg, SessionIdentity call, Optional<InetAddress> peer);

    /** Takes ports for a pre-established session. They are connected and closed as a leg's are. */
    Optional<LocalMedia> anchor(LegId session, InetAddress peer);

    /**
     * Says which call may borrow a session's ports. Any other that has them loses them at once. One that
     * has borrowed them ahead of its loan has them from now on.
     *
     * @param holdFloor whether that call's floor messages wait, until this is said again with false
     */
    void lend(LegId session, Optional<LegId> loan, boolean holdFloor);

    /** Gives a leg the ports of a pre-established session, in place of any of its own. Closing the leg returns them.
     * The session may borrow them under its own name, and then has them until the loan ends.
     */
    void borrow(LegId leg, SessionIdentity call, Anchor anchor);

    /** Joins two legs of this server in memory: what is sent on one arrives on the other. */
    void splice(LegId leg, LegId other);

    /**
     * Sets or changes where a leg's packets go and come from.
     *
     * @param opaque whether its voice is protected from end to end, and must pass untouched
     */
    void connect(LegId leg, RemoteMedia peer, boolean opaque);

    /** Gives this leg's voice, and nobody else's, to the other legs of the call. */
    void relay(SessionIdentity call, Optional<LegId> talker);

    /** Gives each leg's voice to the others, in a call without floor control. */
    void relayEveryone(SessionIdentity call);

    void send(LegId leg, FloorMessage message);

    void send(LegId session, CallControlMessage message);

    /** How long ago the leg's voice was last relayed, if it has been since it became the talker. */
    Optional<Duration> silence(LegId leg);

    void close(LegId leg);
}
