package org.mcptt.toolkit.mcptt;

import java.util.Comparator;
import java.util.Optional;
import org.mcptt.api.directory.RuleSet;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Decision;

/** Evaluates a rule set for one user (RFC 4745 clause 10). */
public final class Rules {
    private final RuleSet rules;
    private final String source;
    private final McpttId user;
    private final boolean listMember;

    public Rules(RuleSet rules, String source, McpttId user, boolean listMember) {
        this.rules = rules;
        this.source = source;
        this.user = user;
        this.listMember = listMember;
    }

    /** Any matching rule that allows the action allows it. Empty if no matching rule mentions it. */
    public Optional<Decision> decide(String action) {
        return rules.rules().stream()
                .filter(rule -> rule.actions().containsKey(action) && matches(rule))
                .max(Comparator.comparing(rule -> rule.actions().getOrDefault(action, false)))
                .map(rule -> {
                    boolean allowed = rule.actions().getOrDefault(action, false);
                    return new Decision(
                            allowed,
                            "rule \"" + rule.id() + "\" in " + source + " sets <" + action + "> to " + allowed);
                });
    }

    public Decision require(String action) {
        return decide(action)
                .orElseGet(() -> Decision.deny("no rule in " + source + " gives this user <" + action + ">"));
    }

    private boolean matches(RuleSet.Rule rule) {
        return rule.id().equals(RuleSet.BY_DEFAULT)
                ? listMember
                : rule.conditions().stream().allMatch(this::holds);
    }

    private boolean holds(RuleSet.Condition condition) {
        if (condition instanceof RuleSet.OtherIdentity) {
            return rules.rules().stream()
                    .flatMap(rule -> rule.conditions().stream())
                    .noneMatch(this::names);
        }
        return names(condition);
    }

    private boolean names(RuleSet.Condition condition) {
        if (condition instanceof RuleSet.Identity identity) {
            return identity.one().contains(user) || identity.many().stream().anyMatch(this::covers);
        }
        return condition instanceof RuleSet.ListMember && listMember;
    }

    private boolean covers(RuleSet.Many many) {
        String domain = user.host();
        return (many.domain().isEmpty() || many.domain().equals(domain))
                && !many.exceptUsers().contains(user)
                && !many.exceptDomains().contains(domain);
    }
}
