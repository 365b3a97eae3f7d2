package org.mcptt.directory.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.sip.SipUri;
import org.mcptt.directory.parser.BindingsReader;
import org.mcptt.directory.parser.GroupReader;
import org.mcptt.directory.parser.ParseResult;
import org.mcptt.directory.parser.ProfileReader;
import org.mcptt.directory.parser.ServiceReader;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.Folder;
import org.mcptt.toolkit.files.LastGoodCopies;

/** The folder etc/mcptt, read as a whole. Only files that have changed are read again. */
public final class DocumentFolder {
    private static final Pattern GROUP_ID = Pattern.compile("list-service[^>]*\\suri\\s*=\\s*[\"']([^\"']+)");

    private static final Pattern USER_ID = Pattern.compile("XUI-URI\\s*=\\s*[\"']([^\"']+)");

    private final Path root;
    private final DocumentFiles<Group> groups;
    private final DocumentFiles<UserProfile> profiles;
    private final DocumentFiles<ServiceConfiguration> service;
    private final DocumentFiles<List<Binding>> bindings;
    private final List<DocumentFiles<?>> kinds;
    private final Set<String> seen = new HashSet<>();

    public DocumentFolder(Path root, Optional<Path> copyFolder, LastGoodCopies copies) {
        this.root = root;
        groups = new DocumentFiles<>(
                root, in -> Folder.scan(in.resolve("groups"), ".xml"), whole(GroupReader::read), copyFolder, copies);
        profiles = new DocumentFiles<>(
                root, in -> Folder.scan(in.resolve("users"), ".xml"), whole(ProfileReader::read), copyFolder, copies);
        service = new DocumentFiles<>(
                root, in -> named(in, "service.xml"), whole(ServiceReader::read), copyFolder, copies);
        bindings = new DocumentFiles<>(root, in -> named(in, "bindings.csv"), BindingsReader::read, copyFolder, copies);
        kinds = List.of(groups, profiles, service, bindings);
    }

    /** Adapts a parser that takes nothing from the last good version, because its file loads whole or not at all. */
    private static <T> DocumentFiles.Reader<T> whole(BiFunction<byte[], String, ParseResult<T>> reader) {
        return (content, name, lastGood) -> reader.apply(content, name);
    }

    private static Folder named(Path root, String name) {
        Map<Path, Folder.Stamp> files = new TreeMap<>(Folder.scan(root, name).files());
        files.keySet().removeIf(file -> !file.getFileName().toString().equals(name));
        return new Folder(files);
    }

    public Object fingerprint() {
        return List.of(kinds.stream().map(DocumentFiles::scan).toList(), MisnamedFiles.in(root));
    }

    public Documents load() {
        kinds.forEach(DocumentFiles::reload);
        List<String> problems = new ArrayList<>();
        kinds.forEach(files -> problems.addAll(files.problems()));
        List<Binding> rows = bindings.documents().stream().flatMap(List::stream).toList();
        return new Documents(
                byId(groups.documents(), Group::id, Group::source, problems),
                unreadable(groups, GROUP_ID, GroupId::new),
                byId(profiles.documents(), UserProfile::id, UserProfile::source, problems),
                unreadable(profiles, USER_ID, McpttId::new),
                service.documents().stream().findFirst().orElse(ServiceConfiguration.DEFAULTS),
                rows.stream().collect(Collectors.toMap(Binding::identity, row -> row)),
                bySynonym(rows),
                rows.stream().collect(Collectors.groupingBy(Binding::user, LinkedHashMap::new, Collectors.toList())),
                problems,
                Stream.of(
                                MisnamedFiles.in(root).stream(),
                                trackPresence("bindings.csv", "the radios that it bound are signed out"),
                                trackPresence("service.xml", "the defaults are in force"),
                                kinds.stream().flatMap(files -> files.warnings().stream()))
                        .flatMap(Function.identity())
                        .toList());
    }

    /** Remembers that an optional file exists, and returns a warning if it has disappeared since the server started. */
    private Stream<String> trackPresence(String name, String effect) {
        if (Files.exists(root.resolve(name))) {
            seen.add(name);
            return Stream.empty();
        }
        return Stream.of(new FileProblem(name, 0, "the file has gone, so " + effect).description())
                .filter(text -> seen.contains(name));
    }

    private static Map<PublicIdentity, Binding> bySynonym(List<Binding> rows) {
        Map<PublicIdentity, Binding> found = new HashMap<>();
        rows.forEach(row -> row.identity().synonyms().forEach(synonym -> found.putIfAbsent(synonym, row)));
        return found;
    }

    private static <K, T> Map<K, T> byId(
            List<T> documents, Function<T, K> id, Function<T, String> source, List<String> problems) {
        Map<K, T> byId = new LinkedHashMap<>();
        for (T document : documents) {
            T earlier = byId.putIfAbsent(id.apply(document), document);
            if (earlier != null) {
                problems.add(new FileProblem(
                                source.apply(document),
                                0,
                                id.apply(document) + " is defined already in " + source.apply(earlier)
                                        + ", which stays in force")
                        .description());
            }
        }
        return byId;
    }

    /** The IDs that can still be made out in files that have never loaded. */
    private static <K> Set<K> unreadable(DocumentFiles<?> files, Pattern id, Function<String, K> type) {
        return files.brokenTexts().stream()
                .map(id::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1))
                .filter(text -> SipUri.tryParseIdentity(text).isPresent())
                .map(type)
                .collect(Collectors.toSet());
    }
}
