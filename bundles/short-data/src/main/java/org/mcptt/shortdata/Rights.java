package org.mcptt.shortdata;

import java.util.function.Function;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.function.Context;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.procedure.Right;
import org.mcptt.toolkit.mcptt.Rules;

/** Who may send short data. Where the documents say nothing of MCData, the rights to call apply. */
final class Rights {
    static final Right TRANSMIT = new Right(
            "short-data.transmit",
            (claim, context) -> byProfile(
                    claim,
                    context,
                    profile -> context.permits(Question.about(Permission.SIGN_IN, profile))
                            ? new Rules(profile.rules(), profile.source(), claim.user(), false)
                                    .decide("allow-transmit-data")
                                    .orElseGet(() -> Decision.allow(
                                            "no rule in " + profile.source() + " sets <allow-transmit-data>"))
                            : Decision.deny("the user is barred")));

    static final Right SEND_TO_USER = new Right(
            "short-data.send-to-user",
            (claim, context) -> byProfile(
                    claim,
                    context,
                    profile -> new Decision(
                            context.permits(Question.about(Permission.MAKE_PRIVATE_CALL, profile))
                                    && context.permits(Question.about(
                                            Permission.CALL_THIS_USER,
                                            profile,
                                            claim.otherUser().orElseThrow())),
                            "the right in " + profile.source() + " to call this user privately")));

    static final Right RECEIVE_FROM_USER = new Right(
            "short-data.receive-from-user",
            (claim, context) -> byProfile(
                    claim,
                    context,
                    profile -> new Decision(
                            context.permits(Question.about(Permission.RECEIVE_PRIVATE_CALL, profile))
                                    && (profile.incomingPrivateCallList().isEmpty()
                                            || context.permits(Question.about(
                                                    Permission.BE_CALLED_BY_THIS_USER,
                                                    profile,
                                                    claim.otherUser().orElseThrow()))),
                            "the right in " + profile.source() + " to be called by this user")));

    static final Right SEND_TO_GROUP = new Right("short-data.send-to-group", (claim, context) -> {
        Group group = claim.group().orElseThrow();
        String action = "mcdata-allow-transmit-data-in-this-group";
        return new Rules(group.rules(), group.source(), claim.user(), true)
                .decide(action)
                .orElseGet(() -> Decision.allow("no rule in " + group.source() + " sets <" + action + ">"));
    });

    private Rights() {}

    private static Decision byProfile(Right.Claim claim, Context context, Function<UserProfile, Decision> rule) {
        return context.directory()
                .profile(claim.user())
                .document()
                .map(rule)
                .orElseGet(() -> Decision.deny("the user has no profile"));
    }
}
