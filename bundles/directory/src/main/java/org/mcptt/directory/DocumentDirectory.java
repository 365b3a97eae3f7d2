package org.mcptt.directory;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.monitoring.ConfigurationCheck.Finding;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.DirectoryDesk;
import org.mcptt.api.state.Immutable;
import org.mcptt.directory.files.DocumentFolder;
import org.mcptt.directory.files.Documents;
import org.mcptt.directory.parser.GroupReader;
import org.mcptt.directory.parser.ProfileReader;
import org.mcptt.directory.patch.PatchFile;
import org.mcptt.directory.patch.Patches;
import org.mcptt.directory.xcap.XcapCache;
import org.mcptt.directory.xcap.XcapSettings;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.Poller;
import org.mcptt.toolkit.files.ServerFolders;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.toolkit.settings.PartnerFiles;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The directory service: files first, and then the XCAP servers. Lookups read memory, and other threads fill it. */
@Component(
        configurationPid = Config.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        immediate = true,
        service = {Directory.class, DirectoryDesk.class, Monitored.class})
public final class DocumentDirectory implements Directory, DirectoryDesk, Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(DocumentDirectory.class);

    /** How many findings of one kind go into health and the log. */
    private static final int MAX_LINES = 1000;

    private record Remote(
            XcapSettings settings,
            Optional<XcapCache<GroupId, Group>> groups,
            Optional<XcapCache<McpttId, UserProfile>> profiles) {
        Stream<XcapCache<?, ?>> caches() {
            return Stream.concat(groups.stream(), profiles.stream());
        }
    }

    private final DocumentFolder folder;
    private final Path root;
    private final Optional<Path> copyFolder;
    private final LastGoodCopies copies = new LastGoodCopies();
    private final PartnerFiles partners;
    private final Patches patches;
    private final LastGood configuration = new LastGood();
    private volatile Documents documents;
    private volatile String domain = DirectoryCheck.domain(new Config(Map.of()));
    private volatile List<String> brokenReferences = List.of();
    private volatile Remote remote = new Remote(XcapSettings.NONE, Optional.empty(), Optional.empty());
    private volatile Directory.@Nullable Listener listener;
    private @Nullable Poller poller;

    public DocumentDirectory() {
        this(ServerFolders.documentFolder(), Optional.of(LastGoodCopies.folder()));
    }

    public DocumentDirectory(Path root, Optional<Path> copyFolder) {
        this.root = root;
        this.copyFolder = copyFolder;
        patches = new Patches(copyFolder.map(kept -> new PatchFile(kept, copies)));
        patches.problem().ifPresent(problem -> LOG.error("{}", problem));
        partners = DirectoryCheck.partnerFilesBeside(root);
        folder = new DocumentFolder(root, copyFolder, copies);
        documents = folder.load();
        logNewProblems(List.of());
    }

    @Activate
    public void start(Map<String, Object> keys) {
        configure(keys);
        poller = new Poller(
                "mcptt-documents",
                List.of(
                        root.resolveSibling("."),
                        root,
                        root.resolve("groups"),
                        root.resolve("users"),
                        root.resolve("routes")),
                () -> List.of(folder.fingerprint(), partners.fingerprint(), remote.settings(), domain),
                () -> {
                    reload();
                    refreshReferenceWarnings();
                },
                copies);
    }

    /**
     * Checks the references between documents, and logs new findings. It runs after a change is in force, so that it
     * does not delay the change.
     */
    private void refreshReferenceWarnings() {
        List<String> found = new ReferenceCheck(
                        root,
                        documents,
                        remote.settings(),
                        partners.load(domain).partners())
                .collectFindings().stream()
                        .sorted(Comparator.comparing(Finding::level))
                        .map(Finding::text)
                        .toList();
        capped(newAmong(found, brokenReferences)).forEach(line -> LOG.warn("{}", line));
        brokenReferences = found;
    }

    private static List<String> newAmong(List<String> lines, List<String> known) {
        Set<String> old = Set.copyOf(known);
        return lines.stream().filter(line -> !old.contains(line)).toList();
    }

    private static Stream<String> capped(List<String> lines) {
        return lines.size() <= MAX_LINES
                ? lines.stream()
                : Stream.concat(
                        lines.stream().limit(MAX_LINES),
                        Stream.of("and " + (lines.size() - MAX_LINES)
                                + " more of these; bin/mcptt check lists them all"));
    }

    @Modified
    synchronized void configure(Map<String, Object> keys) {
        configuration.apply(keys, config -> {
            XcapSettings settings = XcapSettings.from(config);
            domain = DirectoryCheck.domain(config);
            Remote old = remote;
            if (!settings.equals(old.settings())) {
                remote = new Remote(
                        settings,
                        settings.groupUrl()
                                .map(url -> new XcapCache<>(
                                        url,
                                        settings,
                                        new XcapCache.Kind<GroupId, Group>(
                                                GroupReader::read, Group::id, this::groupChanged),
                                        copyFolder,
                                        copies)),
                        settings.profileUrl()
                                .map(url -> new XcapCache<>(
                                        url,
                                        settings,
                                        new XcapCache.Kind<McpttId, UserProfile>(
                                                ProfileReader::read,
                                                UserProfile::id,
                                                (user, versions) -> notifyListener(Set.of(), Set.of(user))),
                                        copyFolder,
                                        copies)));
                old.caches().forEach(XcapCache::close);
                Optional.ofNullable(listener).ifPresent(Listener::anythingChanged);
            }
        });
    }

    @Deactivate
    public void stop() {
        if (poller != null) {
            poller.close();
        }
        remote.caches().forEach(XcapCache::close);
    }

    /** Reads the files that have changed, and tells the listener whom that concerns. */
    public synchronized void reload() {
        Documents before = documents;
        Documents after = folder.load();
        documents = after;
        if (!after.equals(before)) {
            logNewProblems(Stream.concat(before.problems().stream(), before.warnings().stream())
                    .toList());
        }
        notifyListener(after.groupsChangedSince(before), after.usersChangedSince(before));
    }

    private void groupChanged(GroupId id, List<Group> versions) {
        notifyListener(
                Set.of(id),
                versions.stream()
                        .flatMap(group -> group.members().keySet().stream())
                        .collect(Collectors.toSet()));
    }

    private void notifyListener(Set<GroupId> groups, Set<McpttId> users) {
        Optional.ofNullable(listener).ifPresent(told -> told.changed(groups, users));
    }

    private void logNewProblems(List<String> known) {
        capped(newAmong(documents.problems(), known)).forEach(problem -> LOG.error("{}", problem));
        capped(newAmong(documents.warnings(), known)).forEach(warning -> LOG.warn("{}", warning));
        LOG.info(
                "In force: {} groups, {} user profiles, {} bindings",
                documents.groups().size(),
                documents.profiles().size(),
                documents.bindings().size());
    }

    @Override
    public Lookup<Group> group(GroupId id) {
        return patches.over(id, this::document);
    }

    private Lookup<Group> document(GroupId id) {
        return orRemote(documents.group(id), remote.groups(), id);
    }

    @Override
    public Collection<Group> groups() {
        return Stream.of(
                        patches.ids().stream(),
                        documents.groups().keySet().stream(),
                        remote.groups().stream().flatMap(XcapCache::cached).map(Group::id))
                .flatMap(ids -> ids)
                .distinct()
                .flatMap(id -> group(id).document().stream())
                .toList();
    }

    @Override
    public Collection<UserProfile> profiles() {
        Map<McpttId, UserProfile> files = documents.profiles();
        return Stream.concat(
                        files.values().stream(),
                        remote.profiles().stream()
                                .flatMap(XcapCache::cached)
                                .filter(profile -> !files.containsKey(profile.id())))
                .toList();
    }

    @Override
    public synchronized void patch(GroupId temporary, List<GroupId> constituents) {
        patches.add(temporary, constituents, this::document);
        notifyOfPatch(temporary, constituents);
    }

    @Override
    public synchronized void unpatch(GroupId temporary) {
        notifyOfPatch(temporary, patches.remove(temporary));
    }

    private void notifyOfPatch(GroupId temporary, List<GroupId> constituents) {
        notifyListener(Immutable.with(Set.copyOf(constituents), temporary), Set.of());
    }

    @Override
    public Lookup<UserProfile> profile(McpttId id) {
        return orRemote(documents.profile(id), remote.profiles(), id);
    }

    /**
     * Asks XCAP for a document that has no file. While the XCAP settings are invalid, the lookup fails rather than say
     * that the document is missing.
     */
    private <K, T> Lookup<T> orRemote(Lookup<T> file, Optional<XcapCache<K, T>> cache, K id) {
        if (!file.isMissing()) {
            return file;
        }
        return configuration.obstacles().isEmpty()
                ? cache.map(server -> server.lookupOrFetch(id)).orElse(file)
                : Lookup.failed();
    }

    @Override
    public ServiceConfiguration service() {
        return documents.service();
    }

    @Override
    public Optional<Binding> binding(PublicIdentity identity) {
        return Optional.ofNullable(documents.bindings().get(identity));
    }

    @Override
    public Optional<Binding> bindingBySynonym(PublicIdentity synonym) {
        return Optional.ofNullable(documents.bindingsBySynonym().get(synonym));
    }

    @Override
    public List<Binding> bindings(McpttId user) {
        return Collections.unmodifiableList(documents.bindingsByUser().getOrDefault(user, List.of()));
    }

    @Override
    public Set<McpttId> boundUsers() {
        return documents.boundUsers();
    }

    @Override
    public void watch(Directory.@Nullable Listener told) {
        listener = told;
    }

    @Override
    public List<String> complaints() {
        return Stream.of(
                        capped(documents.problems()),
                        copies.complaints().stream(),
                        patches.problem().stream(),
                        configuration.obstacles().stream(),
                        configuration.complaints().stream(),
                        remote.caches().flatMap(cache -> cache.complaint().stream()),
                        capped(documents.warnings()),
                        capped(remote.caches().flatMap(XcapCache::warnings).toList()),
                        capped(brokenReferences))
                .flatMap(lines -> lines)
                .toList();
    }
}
