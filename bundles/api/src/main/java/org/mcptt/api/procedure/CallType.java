package org.mcptt.api.procedure;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.McpttId;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A kind of call, registered as a service. It says who may start or join a call, who is invited, and when the call ends. The
 * controlling function does all the rest: dialogs, media, floor, roster and emergencies.
 *
 * <p>A bundle adds a kind of group call by claiming its requests. It replaces a standard kind by taking that kind's name with
 * a higher service ranking. No service is asked about an emergency or imminent peril call: that always follows the controlling
 * function's own rules, so that no bundle can keep an emergency from anyone.
 */
@ConsumerType
public interface CallType {
    String CHAT = "chat";
    String PREARRANGED = "prearranged";
    String BROADCAST = "broadcast";
    String PRIVATE = "private";

    String name();

    /** Whether a request that starts a group call asks for this kind. It is not asked for a temporary group. */
    default boolean claims(CallAttempt attempt, ProcedureContext context) {
        return false;
    }

    /**
     * Checks that the caller may start the call.
     *
     * @throws Refusal if not
     */
    void checkStart(CallAttempt attempt, ProcedureContext context);

    /**
     * Checks that the caller may join a call that is going on.
     *
     * @throws Refusal if not
     */
    void checkJoin(CallAttempt attempt, ProcedureContext context);

    /**
     * Which of the attempt's candidates are invited when the call starts. The caller waits until one has answered. If
     * there is no list, members join by themselves, and the caller is answered at once.
     */
    Optional<Set<McpttId>> invitees(CallAttempt attempt, ProcedureContext context);

    /** It is asked after each event of the call. A group call that everyone has left ends whatever this says. */
    boolean isOver(CallStatus call);
}
