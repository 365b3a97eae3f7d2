package org.mcptt.api.directory;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;

/**
 * A user profile (TS 24.484 clause 8.3).
 *
 * @param source the file or URL that it came from
 * @param maxGroupCalls N6
 * @param maxAffiliations N2
 * @param incomingPrivateCallList who may call the user privately, if not everyone may
 * @param maxSignIns how many clients may be signed in with a token at once
 * @param otherElements the text of each plain element of {@code <Common>} and {@code <OnNetwork>} that the server itself
 *     does not read, for other bundles
 */
public record UserProfile(
        McpttId id,
        String source,
        boolean enabled,
        int maxGroupCalls,
        int maxAffiliations,
        List<GroupId> implicitAffiliations,
        Set<McpttId> privateCallList,
        Set<String> functionalAliases,
        RuleSet rules,
        Set<McpttId> incomingPrivateCallList,
        Optional<Integer> maxSignIns,
        Map<String, String> otherElements) {
    public UserProfile(
            McpttId id,
            String source,
            boolean enabled,
            int maxGroupCalls,
            int maxAffiliations,
            List<GroupId> implicitAffiliations,
            Set<McpttId> privateCallList,
            Set<String> functionalAliases,
            RuleSet rules) {
        this(
                id,
                source,
                enabled,
                maxGroupCalls,
                maxAffiliations,
                implicitAffiliations,
                privateCallList,
                functionalAliases,
                rules,
                Set.of(),
                Optional.empty(),
                Map.of());
    }

    public UserProfile {
        otherElements = Map.copyOf(otherElements);
        incomingPrivateCallList = Set.copyOf(incomingPrivateCallList);
        implicitAffiliations = List.copyOf(implicitAffiliations);
        privateCallList = Set.copyOf(privateCallList);
        functionalAliases = Set.copyOf(functionalAliases);
    }
}
