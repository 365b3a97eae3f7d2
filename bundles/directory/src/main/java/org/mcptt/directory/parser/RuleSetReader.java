package org.mcptt.directory.parser;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.directory.RuleSet;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.state.Immutable;

/** Reads a common-policy rule set (RFC 4745). */
final class RuleSetReader {
    private RuleSetReader() {}

    static RuleSet read(XmlNode parent) {
        return new RuleSet(parent.all("ruleset").stream()
                .flatMap(set -> set.all("rule").stream())
                .map(RuleSetReader::rule)
                .toList());
    }

    private static RuleSet.Rule rule(XmlNode rule) {
        Map<String, Boolean> actions = new HashMap<>();
        for (XmlNode list : rule.all("actions")) {
            list.children().stream()
                    .flatMap(node -> node.name().equals("anyExt") ? node.children().stream() : Stream.of(node))
                    .filter(action -> action.children().isEmpty()
                            && (action.name().contains("allow-")
                                    || action.name().equals("join-handling")))
                    .forEach(action -> actions.put(
                            action.name(),
                            list.one(action.name()).orElse(action).asBoolean()));
        }
        Optional.ofNullable(actions.get("allow-conference-state"))
                .ifPresent(byOmasName -> actions.putIfAbsent("on-network-allow-conference-state", byOmasName));
        List<RuleSet.Condition> conditions = rule.all("conditions").stream()
                .flatMap(list -> list.children().stream())
                .filter(condition -> !holdsForMcptt(condition))
                .map(RuleSetReader::condition)
                .toList();
        return new RuleSet.Rule(rule.attribute("id").orElse("on line " + rule.line()), conditions, actions);
    }

    /** OMA's conditions on the service and the media, whose answer is the same for every request to this server. */
    private static boolean holdsForMcptt(XmlNode condition) {
        boolean ofOma =
                condition.name().equals("service-list") || condition.name().equals("media-list");
        return ofOma
                && condition.children().stream()
                        .anyMatch(listed -> listed.name().startsWith("all-")
                                ? listed.children().stream().noneMatch(RuleSetReader::namesMcptt)
                                : namesMcptt(listed));
    }

    private static boolean namesMcptt(XmlNode listed) {
        return listed.attribute("enabler")
                .orElse(listed.name())
                .toLowerCase(Locale.ROOT)
                .matches(".*mcptt.*|audio");
    }

    private static RuleSet.Condition condition(XmlNode condition) {
        return switch (condition.name()) {
            case "is-list-member" -> new RuleSet.ListMember();
            case "other-identity" -> new RuleSet.OtherIdentity();
            case "identity" ->
                new RuleSet.Identity(
                        users(condition.all("one")),
                        condition.all("many").stream().map(RuleSetReader::many).toList());
            default -> new RuleSet.Unknown(condition.name());
        };
    }

    private static RuleSet.Many many(XmlNode many) {
        List<XmlNode> exceptions = many.all("except");
        return new RuleSet.Many(
                domain(many).orElse(""),
                users(exceptions.stream()
                        .filter(except -> domain(except).isEmpty())
                        .toList()),
                exceptions.stream().flatMap(except -> domain(except).stream()).collect(Collectors.toUnmodifiableSet()));
    }

    private static Optional<String> domain(XmlNode node) {
        return node.attribute("domain").map(domain -> domain.toLowerCase(Locale.ROOT));
    }

    private static Set<McpttId> users(List<XmlNode> nodes) {
        return Immutable.setOf(
                nodes.stream().map(node -> node.identity("id", McpttId::new)).toList());
    }
}
