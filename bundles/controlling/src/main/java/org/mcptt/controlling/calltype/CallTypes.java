package org.mcptt.controlling.calltype;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.directory.Group;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureContext;

/**
 * Chooses the type that rules a call. It never waits for a bundle, since an emergency could be next in the group's
 * queue.
 */
public record CallTypes(ProcedureContext context) {
    private static final Map<String, CallType> OWN = Stream.of(
                    new ChatCall(), new PrearrangedCall(), new BroadcastCall(), new PrivateCallType())
            .collect(Collectors.toUnmodifiableMap(CallType::name, type -> type));

    public static String nameOf(SessionType session, boolean broadcast) {
        if (session == SessionType.CHAT) {
            return CallType.CHAT;
        }
        return broadcast ? CallType.BROADCAST : CallType.PREARRANGED;
    }

    /** One of the four standard types. An urgent call follows this bundle's own, whatever has replaced it. */
    public CallType standard(String name, boolean urgent) {
        CallType own = requireNonNull(OWN.get(name));
        return urgent ? own : installed(name).orElse(own);
    }

    /**
     * The added type that claims a new call. The members of a patch are invited by its constituents, where no type has
     * a say.
     */
    public Optional<CallType> claiming(CallAttempt attempt) {
        return attempt.urgent() || attempt.group().filter(Group::isTemporary).isPresent()
                ? Optional.empty()
                : context.callTypes().stream()
                        .filter(type -> !OWN.containsKey(type.name()) && type.claims(attempt, context))
                        .findFirst();
    }

    public Optional<CallType> installed(String name) {
        for (CallType type : context.callTypes()) {
            if (type.name().equals(name)) {
                return Optional.of(type);
            }
        }
        return Optional.empty();
    }
}
