package org.mcptt.api.directory;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;

/**
 * A group document (TS 24.481 clause 7.2).
 *
 * @param source the file or URL that it came from
 * @param usable false for a group that only lends its configuration to regrouping
 * @param constituents empty unless it is a temporary group
 * @param regroupedInto the temporary group that it is a constituent of
 * @param otherElements the text of each plain element that the server itself does not read, for other bundles. One in a
 *     member's entry is named by the member's ID, a space and its own name
 */
public record Group(
        GroupId id,
        String source,
        String displayName,
        SessionType type,
        boolean disabled,
        boolean usable,
        boolean protectsMedia,
        Map<McpttId, Member> members,
        RuleSet rules,
        CallRules calls,
        List<GroupId> constituents,
        Optional<GroupId> regroupedInto,
        Map<String, String> otherElements) {

    public Group(
            GroupId id,
            String source,
            String displayName,
            SessionType type,
            boolean disabled,
            boolean usable,
            boolean protectsMedia,
            Map<McpttId, Member> members,
            RuleSet rules,
            CallRules calls,
            List<GroupId> constituents,
            Optional<GroupId> regroupedInto) {
        this(
                id,
                source,
                displayName,
                type,
                disabled,
                usable,
                protectsMedia,
                members,
                rules,
                calls,
                constituents,
                regroupedInto,
                Map.of());
    }

    public Group {
        otherElements = Map.copyOf(otherElements);
        members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
        constituents = List.copyOf(constituents);
    }

    /**
     * An entry in the member list.
     *
     * @param required whether a prearranged call waits for this member's answer
     * @param mustBeAffiliated whether a prearranged call starts only if this member is affiliated
     * @param participantType empty if the document gives none
     */
    public record Member(
            McpttId id,
            int priority,
            boolean required,
            boolean mustBeAffiliated,
            boolean receiveOnly,
            String participantType) {}

    /**
     * When a call on the group starts and ends. A time of zero means that its timer does not run.
     *
     * @param minimumToStart how many invited members must answer before the caller is answered
     * @param acknowledgementTime TNG1, the wait for the required members
     * @param proceedWithoutRequired whether the call goes on when that wait is in vain
     * @param maximumDuration TNG3
     * @param urgencyLimits TNG2, where the group has its own
     */
    public record CallRules(
            int maxParticipants,
            int minimumToStart,
            int minimumAffiliated,
            Duration acknowledgementTime,
            boolean proceedWithoutRequired,
            Optional<Duration> hangTime,
            Optional<Duration> maximumDuration,
            Map<Urgency, Duration> urgencyLimits) {}

    public Optional<Member> member(McpttId user) {
        return Optional.ofNullable(members.get(user));
    }

    public boolean isTemporary() {
        return !constituents.isEmpty();
    }

    public Group withMembers(Map<McpttId, Member> changed) {
        return new Group(
                id,
                source,
                displayName,
                type,
                disabled,
                usable,
                protectsMedia,
                changed,
                rules,
                calls,
                constituents,
                regroupedInto,
                otherElements);
    }
}
