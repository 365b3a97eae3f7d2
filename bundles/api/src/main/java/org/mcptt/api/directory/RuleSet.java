package org.mcptt.api.directory;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mcptt.api.id.McpttId;

/** A common-policy rule set (RFC 4745). */
public record RuleSet(List<Rule> rules) {
    /** The ID of a rule that no document has, and that gives members what no other rule speaks of. */
    public static final String BY_DEFAULT = "(the default for members)";

    public RuleSet {
        rules = List.copyOf(rules);
    }

    /** A rule, whose actions apply when all its conditions hold. Actions go by their elements' local names. */
    public record Rule(String id, List<Condition> conditions, Map<String, Boolean> actions) {
        public Rule {
            conditions = List.copyOf(conditions);
            actions = Map.copyOf(actions);
        }
    }

    /** One child of {@code <conditions>}. */
    public sealed interface Condition {}

    /** Holds for the members of the group's list. */
    public record ListMember() implements Condition {}

    /** Holds for the users that are named, and for those that one of the ranges covers. */
    public record Identity(Set<McpttId> one, List<Many> many) implements Condition {}

    /** A range of users: those of one domain, or everyone if it is empty, less the exceptions. */
    public record Many(String domain, Set<McpttId> exceptUsers, Set<String> exceptDomains) {}

    /** Holds for users whom no other rule picks out by identity or by list. */
    public record OtherIdentity() implements Condition {}

    /** A condition that the server does not know. It never holds (RFC 4745 clause 7). */
    public record Unknown(String name) implements Condition {}
}
