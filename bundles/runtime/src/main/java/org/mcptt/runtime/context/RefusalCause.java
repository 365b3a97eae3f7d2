package org.mcptt.runtime.context;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.warning.Reason;
import org.mcptt.runtime.state.Key;

/** Finds the rule or document behind a refusal. */
final class RefusalCause {
    /** A no to these changes what a user is shown, and refuses nothing. */
    private static final Set<Permission> HARMLESS =
            Set.of(Permission.SEE_PRIVATE_IDENTITIES, Permission.USE_FUNCTIONAL_ALIAS);

    private static final Map<Reason, String> OF_GROUP = Map.of(
            Reason.NOT_A_MEMBER,
            "the member list in %s does not have the user",
            Reason.GROUP_DISABLED,
            "%s has <on-network-disabled>",
            Reason.GROUP_IS_CHAT,
            "<on-network-invite-members> in %s is not true",
            Reason.GROUP_IS_PREARRANGED,
            "<on-network-invite-members> in %s is true",
            Reason.GROUP_IS_REGROUPED,
            "the group of %s is part of the temporary group %s, which the radio must call",
            Reason.TOO_MANY_PARTICIPANTS,
            "the call has reached <on-network-max-participant-count> in %s",
            Reason.NOT_AFFILIATED,
            "the radio is not affiliated to the prearranged group of %s",
            Reason.NOT_ALLOWED_BY_GROUP_DEFINITION,
            "%s has a constituent that does not belong",
            Reason.CALL_ON_PRECONFIGURED_GROUP,
            "%s has <preconfigured-group-use-only>",
            Reason.ABANDONED_WITHOUT_REQUIRED_MEMBERS,
            "members whom %s requires are not affiliated, or did not answer");
    private static final Map<Reason, String> OF_USER = Map.of(
            Reason.TOO_MANY_GROUP_CALLS, "the user has reached <MaxSimultaneousCallsN6> in %s",
            Reason.TOO_MANY_AFFILIATIONS, "the user has reached <MaxAffiliationsN2> in %s");
    private static final Map<Reason, String> PLAIN = Map.of(
            Reason.USER_UNKNOWN,
                    "the radio has not signed in with a token and is not in bindings.csv, or its user has no profile",
            Reason.NO_GROUP_DOCUMENT, "no file in groups/ and no XCAP server has the group",
            Reason.GROUP_DOCUMENT_UNAVAILABLE, "the group's document does not load, or its XCAP server does not answer",
            Reason.NO_CONTROLLING_FUNCTION, "the group is neither this server's nor a partner's",
            Reason.TOO_MANY_PRIVATE_CALLS, "the user has reached call.max-private-calls");

    private @Nullable Decision denial;
    private @Nullable Reason reason;
    private boolean byBundle;

    void asked(Question question, Decision decision) {
        if (!decision.allowed() && !HARMLESS.contains(question.permission())) {
            denial = decision;
        }
    }

    void decided(Decision decision) {
        denial = decision.allowed() ? null : decision;
    }

    /** The cause of a refusal in a bundle's own words is the right that was last denied. */
    void wordedByBundle() {
        byBundle = true;
    }

    void worded(Reason given) {
        reason = given;
    }

    /**
     * The key is the group or user that the refusal was made for. A refusal without a named reason says its own cause.
     */
    Optional<String> because(Optional<Key> key, Optional<Directory> directory) {
        Reason named = reason;
        if (named == null) {
            return Optional.ofNullable(denial).filter(last -> byBundle).map(Decision::because);
        }
        try {
            return Optional.ofNullable(PLAIN.get(named))
                    .or(() -> key.flatMap(own -> directory.flatMap(documents -> inDocument(named, own, documents))))
                    .or(() -> Optional.ofNullable(denial).map(Decision::because));
        } catch (NotYetException unread) {
            return Optional.empty();
        }
    }

    private static Optional<String> inDocument(Reason named, Key key, Directory directory) {
        if (key.isIn(SharedSlice.USERS)) {
            return Optional.ofNullable(OF_USER.get(named))
                    .flatMap(text -> directory
                            .profile(new McpttId(key.id()))
                            .document()
                            .map(profile -> text.formatted(profile.source())));
        }
        return Optional.ofNullable(OF_GROUP.get(named))
                .filter(text -> key.isIn(SharedSlice.GROUPS) || key.isIn(SharedSlice.CONSTITUENTS))
                .flatMap(text -> directory
                        .group(new GroupId(key.id()))
                        .document()
                        .map(group -> text.formatted(
                                group.source(), group.regroupedInto().orElse(group.id()))));
    }
}
