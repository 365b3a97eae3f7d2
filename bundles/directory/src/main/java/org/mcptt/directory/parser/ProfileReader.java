package org.mcptt.directory.parser;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.state.Immutable;

/** Reads a user profile (TS 24.484 clause 8.3). */
public final class ProfileReader {
    /** What a profile that gives no N2 or N6 allows. */
    private static final int DEFAULT_LIMIT = 64;

    private static final Vocabulary NAMES = new Vocabulary("mcptt-user-profile", Vocabulary.RULES + """
            mcptt-user-profile: @XUI-URI Status Common OnNetwork ruleset
            Common: MCPTTUserID MCPTT-group-call PrivateCall
            MCPTTUserID: uri-entry
            MCPTT-group-call: MaxSimultaneousCallsN6
            PrivateCall: PrivateCallList
            PrivateCallList: PrivateCallURI
            PrivateCallURI: uri-entry
            OnNetwork: MaxAffiliationsN2 ImplicitAffiliations FunctionalAliasList IncomingPrivateCallList
                user-max-simultaneous-authorizations
            IncomingPrivateCallList: PrivateCallURI
            ImplicitAffiliations: entry
            FunctionalAliasList: entry
            entry: uri-entry
            actions: allow-private-call allow-private-call-to-any-user allow-private-call-participation
                allow-automatic-commencement allow-manual-commencement allow-force-auto-answer
                allow-chat-group-call allow-prearranged-group-call
                allow-emergency-group-call allow-emergency-private-call allow-imminent-peril-call
                allow-activate-emergency-alert allow-cancel-emergency-alert allow-cancel-group-emergency
                allow-cancel-imminent-peril allow-cancel-private-emergency-call
                allow-to-receive-private-call-from-any-user
                allow-MCPTT-emergency-call=allow-emergency-group-call
                allow-MCPTT-emergency-alert=allow-activate-emergency-alert
            """);

    private ProfileReader() {}

    public static ParseResult<UserProfile> read(byte[] content, String source) {
        return NAMES.read(content, source, ProfileReader::profile);
    }

    private static UserProfile profile(XmlNode root) {
        List<McpttId> named = identities(root, McpttId::new, "Common", "MCPTTUserID");
        if (named.size() > 1) {
            throw root.problem("<MCPTTUserID> names both " + named.get(0) + " and " + named.get(1));
        }
        root.every("OnNetwork", "ImplicitAffiliations", "entry").stream()
                .filter(entry ->
                        !entry.children().isEmpty() && entry.all("uri-entry").isEmpty())
                .findFirst()
                .ifPresent(entry -> {
                    throw entry.problem("<entry> needs a <uri-entry>");
                });
        return new UserProfile(
                named.isEmpty() ? root.identity("XUI-URI", McpttId::new) : named.get(0),
                root.file(),
                root.one("Status").map(XmlNode::asBoolean).orElse(true),
                root.one("Common", "MCPTT-group-call", "MaxSimultaneousCallsN6")
                        .map(XmlNode::asLimit)
                        .orElse(DEFAULT_LIMIT),
                root.all("OnNetwork").stream()
                        .flatMap(entry -> entry.one("MaxAffiliationsN2").stream())
                        .findFirst()
                        .map(node -> node.text().equals("0") ? 0 : node.asLimit())
                        .orElse(DEFAULT_LIMIT),
                identities(root, GroupId::new, "OnNetwork", "ImplicitAffiliations"),
                Immutable.setOf(identities(root, McpttId::new, "Common", "PrivateCall", "PrivateCallList")),
                Immutable.setOf(
                        identities(root, alias -> new McpttId(alias).uri(), "OnNetwork", "FunctionalAliasList")),
                RuleSetReader.read(root),
                Immutable.setOf(identities(root, McpttId::new, "OnNetwork", "IncomingPrivateCallList")),
                root.one("OnNetwork", "user-max-simultaneous-authorizations").map(XmlNode::asLimit),
                Stream.concat(root.all("Common").stream(), root.all("OnNetwork").stream())
                        .flatMap(part -> NAMES.othersIn(part).entrySet().stream())
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, next) -> first)));
    }

    private static <T> List<T> identities(XmlNode root, Function<String, T> type, String... path) {
        return root.every(path).stream()
                .flatMap(node -> node.identities(type).stream())
                .distinct()
                .toList();
    }
}
