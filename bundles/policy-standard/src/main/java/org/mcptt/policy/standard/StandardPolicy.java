package org.mcptt.policy.standard;

import java.util.Map;
import java.util.Optional;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.policy.Question;
import org.mcptt.toolkit.mcptt.Rules;
import org.osgi.service.component.annotations.Component;

/** Decides by the rule sets of TS 24.481 and TS 24.484. It has ranking 0, so a policy ranked higher is asked first. */
@Component(property = "mcptt.never-blocks:Boolean=true")
public final class StandardPolicy implements Policy {
    private static final Map<Permission, String> PROFILE_ACTIONS = Map.ofEntries(
            Map.entry(Permission.MAKE_PRIVATE_CALL, "allow-private-call"),
            Map.entry(Permission.COMMENCE_AUTOMATICALLY, "allow-automatic-commencement"),
            Map.entry(Permission.COMMENCE_MANUALLY, "allow-manual-commencement"),
            Map.entry(Permission.FORCE_AUTO_ANSWER, "allow-force-auto-answer"),
            Map.entry(Permission.RECEIVE_PRIVATE_CALL, "allow-private-call-participation"),
            Map.entry(Permission.MAKE_EMERGENCY_CALL, "allow-emergency-group-call"),
            Map.entry(Permission.MAKE_IMMINENT_PERIL_CALL, "allow-imminent-peril-call"),
            Map.entry(Permission.RAISE_EMERGENCY_ALERT, "allow-activate-emergency-alert"),
            Map.entry(Permission.CANCEL_GROUP_EMERGENCY, "allow-cancel-group-emergency"),
            Map.entry(Permission.CANCEL_IMMINENT_PERIL, "allow-cancel-imminent-peril"),
            Map.entry(Permission.CANCEL_ALERT_OF_ANOTHER, "allow-cancel-emergency-alert"),
            Map.entry(Permission.MAKE_EMERGENCY_PRIVATE_CALL, "allow-emergency-private-call"),
            Map.entry(Permission.CANCEL_PRIVATE_EMERGENCY, "allow-cancel-private-emergency-call"));

    @Override
    public Optional<Decision> decide(Question question) {
        return question.group()
                .flatMap(group -> byGroup(question, group))
                .or(() -> question.profile().flatMap(profile -> byProfile(question, profile)));
    }

    private static Optional<Decision> byProfile(Question question, UserProfile profile) {
        Decision status =
                new Decision(profile.enabled(), "<Status> in " + profile.source() + " is " + profile.enabled());
        Rules rules = new Rules(profile.rules(), profile.source(), question.user(), false);
        if (!profile.enabled()) {
            return Optional.of(status);
        }
        return switch (question.permission()) {
            case SIGN_IN, RECEIVE_GROUP_CALL, PRE_ESTABLISH_SESSION -> Optional.of(status);
            // TS 24.484 has no element for these two, and leaves them to local policy.
            case MAKE_CHAT_CALL ->
                Optional.of(rules.decide("allow-chat-group-call").orElse(status));
            case MAKE_PREARRANGED_CALL ->
                Optional.of(rules.decide("allow-prearranged-group-call").orElse(status));
            case USE_FUNCTIONAL_ALIAS ->
                question.otherUser()
                        .map(alias -> new Decision(
                                profile.functionalAliases().contains(alias.uri()),
                                "<FunctionalAliasList> in " + profile.source()));
            case CALL_THIS_USER ->
                Optional.of(question.otherUser()
                        .filter(profile.privateCallList()::contains)
                        .map(listed -> Decision.allow("<PrivateCallList> in " + profile.source()))
                        .orElseGet(() -> rules.require("allow-private-call-to-any-user")));
            case BE_CALLED_BY_THIS_USER -> Optional.of(byCaller(question, profile, rules));
            default ->
                Optional.ofNullable(PROFILE_ACTIONS.get(question.permission())).map(rules::require);
        };
    }

    /** TS 24.379 clause 11.1.1.3.2. */
    private static Decision byCaller(Question question, UserProfile profile, Rules rules) {
        return question.otherUser()
                .filter(profile.incomingPrivateCallList()::contains)
                .map(listed -> Decision.allow("<IncomingPrivateCallList> in " + profile.source()))
                .orElseGet(() -> rules.require("allow-to-receive-private-call-from-any-user"));
    }

    private static Optional<Decision> byGroup(Question question, Group group) {
        Optional<Group.Member> member = group.member(question.user());
        Rules rules = new Rules(group.rules(), group.source(), question.user(), member.isPresent());
        return switch (question.permission()) {
            case AFFILIATE -> Optional.of(new Decision(member.isPresent(), "the member list in " + group.source()));
            case INITIATE_GROUP_CALL -> Optional.of(rules.require("allow-initiate-conference"));
            case JOIN_GROUP_CALL -> Optional.of(rules.require("join-handling"));
            case SUBSCRIBE_TO_ROSTER -> Optional.of(rules.require("on-network-allow-conference-state"));
            case MAKE_EMERGENCY_CALL -> Optional.of(rules.require("allow-MCPTT-emergency-call"));
            case MAKE_IMMINENT_PERIL_CALL -> Optional.of(rules.require("allow-imminent-peril-call"));
            case RAISE_EMERGENCY_ALERT -> Optional.of(rules.require("allow-MCPTT-emergency-alert"));
            case SEE_PRIVATE_IDENTITIES ->
                Optional.of(new Decision(
                        member.filter(entry -> entry.participantType().equalsIgnoreCase("dispatcher"))
                                .isPresent(),
                        "only a member whose <participant-type> in " + group.source()
                                + " is dispatcher sees private identities"));
            default -> Optional.empty();
        };
    }
}
