package org.mcptt.directory.parser;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.NearMiss;

/**
 * The names that are read in one kind of document. It reads them in any letter case, and warns of what looks like one
 * of them and is not read. Any other element is passed over with all that it holds, as the standards require.
 */
final class Vocabulary {
    /** The outline of a rule set (RFC 4745), but for its actions. */
    static final String RULES = """
            ruleset: rule
            rule: @id conditions actions
            conditions: is-list-member other-identity identity
            identity: one many
            one: @id
            many: @domain except
            except: @id @domain
            """;

    /** The standards' own names that the server does not read, and that resemble one that it does. */
    private static final Pattern STANDARD = Pattern.compile("(?i)off-?network.*|mc(video|data)-.*|R18-.*");

    /** Names that the standards use in many places. */
    private static final Set<String> UBIQUITOUS = Set.of("entry", "uri-entry", "display-name");

    private final String root;
    private final Map<String, List<String>> children = new LinkedHashMap<>();
    private final Map<String, String> namesOfOtherDocuments = new HashMap<>();
    private final Map<String, List<String>> attributes = new HashMap<>();

    /**
     * An outline has words that end in a colon, each followed by that element's children and {@code @}attributes.
     * {@code wrong=right} gives the name that another kind of document has for the same thing.
     */
    Vocabulary(String root, String outline) {
        this.root = root;
        String parent = root;
        for (String word : outline.strip().split("\\s+", -1)) {
            if (word.endsWith(":")) {
                parent = word.substring(0, word.length() - 1);
            } else if (word.contains("=")) {
                namesOfOtherDocuments.put(
                        word.substring(0, word.indexOf('=')).toLowerCase(Locale.ROOT),
                        word.substring(word.indexOf('=') + 1));
            } else {
                (word.startsWith("@") ? attributes : children)
                        .computeIfAbsent(parent, name -> new ArrayList<>())
                        .add(word.replace("@", ""));
            }
        }
    }

    <T> ParseResult<T> read(byte[] content, String source, Function<XmlNode, T> reader) {
        XmlNode given = XmlNode.parse(content, source, root);
        List<String> warnings = new ArrayList<>();
        XmlNode spelt = normalizeNames(given, root, root, warnings);
        try {
            return new ParseResult<>(reader.apply(spelt), List.of(), List.copyOf(warnings), content);
        } catch (FileProblem problem) {
            // An element in another letter case is invalid. Read the document without such elements rather than lose
            // it.
            T document = reader.apply(given);
            warnings.add(problem.description() + "; so no name in another letter case is read in this file");
            return new ParseResult<>(document, List.of(), List.copyOf(warnings), content);
        }
    }

    /** The text of each child that has no children and is not read, by its name. The first of a name counts. */
    Map<String, String> othersIn(XmlNode node) {
        List<String> expected = children.getOrDefault(node.name(), List.of());
        return node.children().stream()
                .flatMap(child -> child.name().equals("anyExt") ? child.children().stream() : Stream.of(child))
                .filter(child -> child.children().isEmpty()
                        && !expected.contains(child.name())
                        && !UBIQUITOUS.contains(child.name()))
                .collect(Collectors.toMap(XmlNode::name, XmlNode::text, (first, next) -> first));
    }

    /** The scope is the element whose children this one may hold: itself, or the parent of an {@code <anyExt>}. */
    private XmlNode normalizeNames(XmlNode node, String name, String scope, List<String> warnings) {
        List<String> expected = children.getOrDefault(scope, List.of());
        List<XmlNode> inner = new ArrayList<>();
        for (XmlNode child : node.children()) {
            Optional<String> known = NearMiss.inAnyCase(child.name(), expected);
            if (known.isPresent()) {
                inner.add(normalizeNames(child, known.get(), known.get(), warnings));
            } else if (child.name().equalsIgnoreCase("anyExt")) {
                inner.add(normalizeNames(child, "anyExt", scope, warnings));
            } else {
                misplacedOrMisspelt(child.name(), scope, expected)
                        .or(() -> mistaken(child, node, expected))
                        .ifPresent(cause -> warnings.add(child.problem(cause).description()));
                inner.add(child);
            }
        }
        return new XmlNode(
                node.file(), node.line(), name, normalizeAttributes(node, name, warnings), node.text(), inner);
    }

    private Optional<String> misplacedOrMisspelt(String name, String scope, List<String> expected) {
        if (STANDARD.matcher(name).matches() || UBIQUITOUS.contains(name)) {
            return Optional.empty();
        }
        return children.entrySet().stream()
                .filter(place -> NearMiss.inAnyCase(name, place.getValue()).isPresent())
                .findFirst()
                .map(place ->
                        "<" + name + "> is not read inside <" + scope + ">; it belongs in <" + place.getKey() + ">")
                .or(() -> misspelt(
                        "<" + name + ">",
                        name,
                        expected.stream().map(each -> "<" + each + ">").toList()));
    }

    /**
     * Warns of an element that has its name from another kind of document, or that has the children of a missing
     * element.
     */
    private Optional<String> mistaken(XmlNode unknown, XmlNode parent, List<String> expected) {
        Predicate<String> wouldHold = name -> unknown.children().stream()
                .anyMatch(inner -> !UBIQUITOUS.contains(inner.name())
                        && children.getOrDefault(name, List.of()).contains(inner.name()));
        return Stream.concat(
                        Stream.ofNullable(
                                        namesOfOtherDocuments.get(unknown.name().toLowerCase(Locale.ROOT)))
                                .filter(expected::contains),
                        expected.stream().filter(wouldHold))
                .filter(name -> parent.all(name).isEmpty()
                        && !STANDARD.matcher(unknown.name()).matches())
                .findFirst()
                .map(name ->
                        "<" + unknown.name() + "> is not read in this kind of document; it calls that <" + name + ">");
    }

    private static Optional<String> misspelt(String subject, String name, List<String> expected) {
        return Optional.of(NearMiss.hint(name, expected))
                .filter(hint -> !hint.isEmpty())
                .map(hint -> subject + " is unknown, and has no effect" + hint);
    }

    private Map<String, String> normalizeAttributes(XmlNode node, String name, List<String> warnings) {
        List<String> expected = attributes.getOrDefault(name, List.of());
        if (expected.containsAll(node.attributes().keySet())) {
            return node.attributes();
        }
        Map<String, String> spelt = new HashMap<>(node.attributes());
        node.attributes()
                .forEach((attribute, value) -> NearMiss.inAnyCase(attribute, expected)
                        .ifPresentOrElse(
                                known -> spelt.putIfAbsent(known, value),
                                () -> misspelt("the attribute " + attribute, attribute, expected)
                                        .ifPresent(cause ->
                                                warnings.add(node.problem(cause).description()))));
        return spelt;
    }
}
