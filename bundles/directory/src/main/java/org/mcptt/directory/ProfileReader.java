package org.mcptt.directory;

import java.util.List;
import java.util.Set;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.state.Immutable;

/** Reads a user profile (TS 24.484 clause 8.3). */
final class ProfileReader {
    /** What a profile that gives no N2 or N6 allows. */
    private static final int DEFAULT_LIMIT = 64;

    private static final int MAX_LIMIT = 999_999_999;

    private static final Vocabulary NAMES = new Vocabulary("mcptt-user-profile", Vocabulary.RULES + """
            mcptt-user-profile: @XUI-URI Status Common OnNetwork ruleset
            Common: MCPTTUserID MCPTT-group-call PrivateCall
            MCPTTUserID: uri-entry
            MCPTT-group-call: MaxSimultaneousCallsN6
            PrivateCall: PrivateCallList
            PrivateCallList: PrivateCallURI
            PrivateCallURI: uri-entry
            OnNetwork: MaxAffiliationsN2 ImplicitAffiliations FunctionalAliasList
            ImplicitAffiliations: entry
            FunctionalAliasList: entry
            entry: uri-entry
            actions: allow-private-call allow-private-call-to-any-user allow-private-call-participation
                allow-automatic-commencement allow-manual-commencement allow-force-auto-answer
                allow-chat-group-call allow-prearranged-group-call
                allow-emergency-group-call allow-emergency-private-call allow-imminent-peril-call
                allow-activate-emergency-alert allow-cancel-emergency-alert allow-cancel-group-emergency
                allow-cancel-imminent-peril allow-cancel-private-emergency-call
            """);

    private ProfileReader() {}

    static Reading<UserProfile> read(byte[] content, String source) {
        return NAMES.read(content, source, ProfileReader::profile);
    }

    private static UserProfile profile(XmlNode root) {
        McpttId id = root.one("Common", "MCPTTUserID", "uri-entry")
                .map(node -> node.identityIn(node.text(), McpttId::new))
                .orElseGet(() -> root.identity("XUI-URI", McpttId::new));
        List<GroupId> implicit = root.all("OnNetwork").stream()
                .flatMap(network -> network.all("ImplicitAffiliations").stream())
                .flatMap(list -> list.all("entry").stream())
                .map(entry -> entry.one("uri-entry").orElseThrow(() -> entry.problem("<entry> needs a <uri-entry>")))
                .map(node -> node.identityIn(node.text(), GroupId::new))
                .distinct()
                .toList();
        return new UserProfile(
                id,
                root.file(),
                root.one("Status").map(XmlNode::asBoolean).orElse(true),
                root.one("Common", "MCPTT-group-call", "MaxSimultaneousCallsN6")
                        .map(node -> node.asNumber(1, MAX_LIMIT))
                        .orElse(DEFAULT_LIMIT),
                root.one("OnNetwork", "MaxAffiliationsN2")
                        .map(node -> node.asNumber(0, MAX_LIMIT))
                        .orElse(DEFAULT_LIMIT),
                implicit,
                privateCallList(root),
                functionalAliases(root),
                RuleSetReader.read(root));
    }

    private static Set<McpttId> privateCallList(XmlNode root) {
        return Immutable.setOf(
                root.every("Common", "PrivateCall", "PrivateCallList", "PrivateCallURI", "uri-entry").stream()
                        .map(node -> node.identityIn(node.text(), McpttId::new))
                        .toList());
    }

    private static Set<String> functionalAliases(XmlNode root) {
        return Immutable.setOf(root.every("OnNetwork", "FunctionalAliasList", "entry", "uri-entry").stream()
                .map(node -> node.identityIn(node.text(), McpttId::new).uri())
                .toList());
    }
}
