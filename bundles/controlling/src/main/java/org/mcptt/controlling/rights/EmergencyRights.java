package org.mcptt.controlling.rights;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Context;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.focus.GroupDocuments;

/** Asks the policies what a user may do in an emergency. */
public record EmergencyRights(McpttId user, Context context) {
    /**
     * What a partner's user may do if this server has no profile for the user: call for help, but not end it for
     * others.
     */
    private static final Set<Permission> ON_A_PARTNERS_WORD = Set.of(
            Permission.MAKE_EMERGENCY_CALL,
            Permission.MAKE_IMMINENT_PERIL_CALL,
            Permission.RAISE_EMERGENCY_ALERT,
            Permission.MAKE_EMERGENCY_PRIVATE_CALL,
            Permission.CANCEL_PRIVATE_EMERGENCY);

    public boolean profileAllows(Permission permission) {
        return context.directory()
                .profile(user)
                .document()
                .map(profile -> context.permits(Question.about(permission, profile)))
                .orElseGet(
                        () -> context.settings().server(user).isPresent() && ON_A_PARTNERS_WORD.contains(permission));
    }

    /**
     * TS 24.379 clause 6.3.3.1.13. A patch takes no right away, so in a temporary group the member's own group may give it.
     *
     * @param vouchedBy the constituent whose function has found that its document allows it
     */
    public boolean bothAllow(Permission permission, Group group, Optional<GroupId> vouchedBy) {
        return (context.permits(Question.about(permission, user, group))
                        || group.constituents().stream()
                                .anyMatch(constituent ->
                                        constituentAllows(permission, constituent, group.id(), vouchedBy)))
                && profileAllows(permission);
    }

    private boolean constituentAllows(
            Permission permission, GroupId constituent, GroupId temporary, Optional<GroupId> vouchedBy) {
        return context.settings()
                .owner(constituent)
                .map(partner ->
                        vouchedBy.equals(Optional.of(constituent)) && partnerSpeaksFor(user, constituent, context))
                .orElseGet(() -> context.directory()
                        .group(constituent)
                        .document()
                        .filter(document -> document.regroupedInto().equals(Optional.of(temporary))
                                && GroupDocuments.memberMay(permission, user, document, context))
                        .isPresent());
    }

    /**
     * Whether a partner is believed when it says that a user is in its constituent group. It is for its own users, and
     * for one of ours whom it has affiliated to that group.
     */
    public static boolean partnerSpeaksFor(McpttId user, GroupId constituent, Context context) {
        return context.settings()
                .owner(constituent)
                .filter(partner -> partner.mutualAid()
                        && (partner.serves(user)
                                || context.stateOf(Role.PARTICIPATING, user.uri())
                                        .filter(state ->
                                                ((UserState) state).confirmed().containsKey(constituent))
                                        .isPresent()))
                .isPresent();
    }
}
