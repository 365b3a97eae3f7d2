package org.mcptt.directory.parser;

import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.RuleSet;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.SipUri;

/** Reads a group document (TS 24.481 clause 7.2). */
public final class GroupReader {
    public static final int MAX_CONSTITUENTS = 64;

    private static final Duration DEFAULT_ACKNOWLEDGEMENT_TIME = Duration.ofSeconds(10);

    private static final Vocabulary NAMES = new Vocabulary("group", Vocabulary.RULES + """
            group: list-service
            list-service: @uri display-name list ruleset disabled preconfigured-group-use-only protect-media
                invite-members max-participant-count
                on-network-invite-members on-network-disabled on-network-regrouped on-network-temporary
                on-network-max-participant-count on-network-minimum-number-to-start
                on-network-minimum-number-of-affiliated-members on-network-hang-timer on-network-maximum-duration
                on-network-timeout-for-acknowledgement-of-required-members
                on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members
                on-network-in-progress-emergency-state-cancellation-timeout
                on-network-in-progress-imminent-peril-state-cancellation-timeout
            list: entry list external entry-ref
            entry: @uri user-priority participant-type on-network-required on-network-recvonly
                on-network-affiliation-to-group-required
            on-network-regrouped: @temporary-MCPTT-group-ID constituent-MCPTT-group-IDs protect-media
            on-network-temporary: constituent-MCPTT-group-IDs
            constituent-MCPTT-group-IDs: constituent-MCPTT-group-ID
            actions: allow-initiate-conference join-handling on-network-allow-conference-state
                allow-conference-state
                allow-MCPTT-emergency-call allow-MCPTT-emergency-alert allow-imminent-peril-call
                allow-emergency-group-call=allow-MCPTT-emergency-call
                allow-activate-emergency-alert=allow-MCPTT-emergency-alert
            """);

    /** A list that other services share may have such entries, which cannot be MCPTT users. */
    private static final Pattern OF_ANOTHER_SERVICE = Pattern.compile("(?i)^(mailto|im|pres|xmpp|https?|urn):");

    private GroupReader() {}

    public static ParseResult<Group> read(byte[] content, String source) {
        return NAMES.read(content, source, GroupReader::group);
    }

    private static Group group(XmlNode root) {
        XmlNode service = root.one("list-service").orElseThrow(() -> root.problem("<group> needs a <list-service>"));
        Map<McpttId, Group.Member> members = new LinkedHashMap<>();
        service.all("list").forEach(list -> addMembers(list, members));
        boolean prearranged =
                setting(service, "invite-members").map(XmlNode::asBoolean).orElse(false);
        GroupId id = service.identity("uri", GroupId::new);
        Optional<GroupId> regroupedInto = service.one("on-network-regrouped")
                .map(node -> node.identity("temporary-MCPTT-group-ID", GroupId::new));
        List<GroupId> constituents = service.one("on-network-temporary")
                .map(node -> constituents(node, id, regroupedInto))
                .orElse(List.of());
        return new Group(
                id,
                root.file(),
                service.all("display-name").stream()
                        .map(XmlNode::text)
                        .findFirst()
                        .orElse(""),
                prearranged || !constituents.isEmpty() ? SessionType.PREARRANGED : SessionType.CHAT,
                service.has("on-network-disabled") || service.has("disabled"),
                !service.has("preconfigured-group-use-only"),
                service.has("protect-media"),
                members,
                withDefaultRights(RuleSetReader.read(service)),
                callRules(service),
                constituents,
                regroupedInto,
                otherElements(service));
    }

    private static Map<String, String> otherElements(XmlNode service) {
        Map<String, String> found = new HashMap<>(NAMES.othersIn(service));
        for (XmlNode entry : service.every("list", "entry")) {
            entry.attribute("uri")
                    .flatMap(SipUri::tryParseIdentity)
                    .ifPresent(member -> NAMES.othersIn(entry)
                            .forEach((name, text) -> found.put(member.canonical() + " " + name, text)));
        }
        return found;
    }

    /** Finds a setting under its name in TS 24.481, or else under its older name in OMA's group documents. */
    private static Optional<XmlNode> setting(XmlNode service, String omaName) {
        return service.one("on-network-" + omaName).or(() -> service.one(omaName));
    }

    /** Other servers leave out the rules that let members take part. Members may join unless a rule speaks of joining, and
     * may then also start a call unless a rule speaks of that. */
    private static RuleSet withDefaultRights(RuleSet given) {
        Predicate<String> spoken =
                action -> given.rules().stream().anyMatch(rule -> rule.actions().containsKey(action));
        if (spoken.test("join-handling")) {
            return given;
        }
        Map<String, Boolean> rights = spoken.test("allow-initiate-conference")
                ? Map.of("join-handling", true)
                : Map.of("join-handling", true, "allow-initiate-conference", true);
        return new RuleSet(Stream.concat(
                        given.rules().stream(), Stream.of(new RuleSet.Rule(RuleSet.BY_DEFAULT, List.of(), rights)))
                .toList());
    }

    /** Reads a temporary group's constituents. It may not be a constituent itself, which rules out cycles. */
    private static List<GroupId> constituents(XmlNode temporary, GroupId id, Optional<GroupId> regroupedInto) {
        List<GroupId> listed = temporary.every("constituent-MCPTT-group-IDs", "constituent-MCPTT-group-ID").stream()
                .map(node -> node.identityIn(node.text(), GroupId::new))
                .distinct()
                .toList();
        if (listed.isEmpty() || listed.size() > MAX_CONSTITUENTS) {
            throw temporary.problem("a temporary group needs from 1 to " + MAX_CONSTITUENTS + " constituent groups");
        }
        if (listed.contains(id) || regroupedInto.isPresent()) {
            throw temporary.problem("a temporary group cannot be a constituent too, since that allows a cycle");
        }
        return listed;
    }

    private static void addMembers(XmlNode list, Map<McpttId, Group.Member> members) {
        for (XmlNode entry : list.all("entry")) {
            if (entry.attribute("uri").filter(OF_ANOTHER_SERVICE.asPredicate()).isPresent()) {
                continue;
            }
            Group.Member member = new Group.Member(
                    entry.identity("uri", McpttId::new),
                    entry.one("user-priority")
                            .map(node -> node.asNumber(0, 255))
                            .orElse(0),
                    entry.has("on-network-required"),
                    entry.has("on-network-affiliation-to-group-required"),
                    entry.has("on-network-recvonly"),
                    entry.one("participant-type").map(XmlNode::text).orElse(""));
            Group.Member earlier = members.put(member.id(), member);
            if (earlier != null && !earlier.equals(member)) {
                throw entry.problem(member.id() + " is listed twice, with different settings");
            }
        }
        list.all("list").forEach(inner -> addMembers(inner, members));
        Stream.of("external", "entry-ref")
                .flatMap(name -> list.all(name).stream())
                .findFirst()
                .ifPresent(reference -> {
                    throw reference.problem(
                            "<" + reference.name() + "> is not followed; list each member as an <entry>");
                });
    }

    private static Group.CallRules callRules(XmlNode service) {
        boolean proceed = service.one(
                        "on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members")
                .map(action -> {
                    if (!action.text().matches("(?i)proceed|abandon")) {
                        throw action.problem("the action must be proceed or abandon, not \"" + action.text() + '"');
                    }
                    return action.text().equalsIgnoreCase("proceed");
                })
                .orElse(true);
        return new Group.CallRules(
                setting(service, "max-participant-count").map(XmlNode::asLimit).orElse(XmlNode.NO_LIMIT),
                service.one("on-network-minimum-number-to-start")
                        .map(node -> node.asNumber(0, 65_535))
                        .orElse(1),
                service.one("on-network-minimum-number-of-affiliated-members")
                        .map(node -> node.asNumber(0, XmlNode.NO_LIMIT))
                        .orElse(0),
                service.duration("on-network-timeout-for-acknowledgement-of-required-members")
                        .orElse(DEFAULT_ACKNOWLEDGEMENT_TIME),
                proceed,
                service.duration("on-network-hang-timer"),
                service.duration("on-network-maximum-duration").filter(limit -> !limit.isZero()),
                urgencyLimits(service));
    }

    private static Map<Urgency, Duration> urgencyLimits(XmlNode service) {
        Map<Urgency, Duration> limits = new EnumMap<>(Urgency.class);
        Map.of(Urgency.EMERGENCY, "emergency", Urgency.IMMINENT_PERIL, "imminent-peril")
                .forEach((urgency, name) -> service.duration(
                                "on-network-in-progress-" + name + "-state-cancellation-timeout")
                        .ifPresent(limit -> limits.put(urgency, limit)));
        return Collections.unmodifiableMap(limits);
    }
}
