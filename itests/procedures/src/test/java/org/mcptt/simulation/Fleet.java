package org.mcptt.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.directory.RuleSet;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.toolkit.settings.Listener;

/** The documents of a scene as plain facts, which the model reads and the servers are given as their directories. */
final class Fleet {
    static final String HOME = "mcptt.example.org";
    static final String AWAY = "aid.example.net";

    private static final RuleSet GROUP_RULES = rules(
            "allow-initiate-conference",
            "join-handling",
            "allow-MCPTT-emergency-call",
            "allow-imminent-peril-call",
            "allow-MCPTT-emergency-alert");
    private static final RuleSet NO_EMERGENCIES = rules("allow-initiate-conference", "join-handling");
    private static final RuleSet RESPONDER = rules(
            "allow-emergency-group-call",
            "allow-imminent-peril-call",
            "allow-activate-emergency-alert",
            "allow-cancel-group-emergency",
            "allow-cancel-imminent-peril",
            "allow-cancel-emergency-alert");

    final Map<String, Set<String>> members = new LinkedHashMap<>();
    final Set<String> chatGroups = new HashSet<>(Set.of("yard"));

    /** The groups that take only two participants. */
    final Set<String> small = new HashSet<>();

    final Set<String> barred = new HashSet<>();

    /** The users whose profiles allow nothing that concerns emergencies. */
    final Set<String> unauthorised = new HashSet<>();

    boolean patched;

    /** Whether the temporary group's own document allows no emergency, though its constituents' do. */
    boolean strictPatch;

    private final boolean partners;
    private final Map<String, Group> groups = new HashMap<>();
    private final List<Documents> directories = new ArrayList<>();

    Fleet(boolean partners) {
        this.partners = partners;
        members.put("yard", new LinkedHashSet<>(List.of("ann", "bob", "cat")));
        members.put("north", new LinkedHashSet<>(List.of("ann", "bob", "eve")));
        members.put("south", new LinkedHashSet<>(List.of("cat", "dan", "eve")));
        changed();
    }

    private static RuleSet rules(String... allowed) {
        return new RuleSet(List.of(new RuleSet.Rule(
                "all", List.of(), Arrays.stream(allowed).collect(Collectors.toMap(action -> action, action -> true)))));
    }

    String domainOf(String name) {
        return partners && Set.of("cat", "dan", "south").contains(name) ? AWAY : HOME;
    }

    String uri(String name) {
        return "sip:" + name + '@' + domainOf(name);
    }

    /** The groups that share one emergency state with a group. */
    List<String> familyOf(String group) {
        return group.equals(Scene.PATCH) || (patched && Scene.PATCHED.contains(group)) ? Scene.PATCHED : List.of(group);
    }

    boolean belongs(String user, String group) {
        return (group.equals(Scene.PATCH) ? Scene.PATCHED : List.of(group))
                .stream().anyMatch(each -> members.get(each).contains(user));
    }

    /** A server that has no profile for a partner's user lets that user call for help. */
    boolean mightDeclare(String user, String group) {
        boolean abroad =
                partners && (familyOf(group).size() > 1 || !domainOf(user).equals(domainOf(group)));
        return abroad || !unauthorised.contains(user);
    }

    /** Puts the facts in force on every server. */
    void changed() {
        groups.clear();
        members.keySet().forEach(name -> groups.put(uri(name), document(name)));
        if (patched) {
            groups.put(uri(Scene.PATCH), document(Scene.PATCH));
        }
        List.copyOf(directories).forEach(Documents::announce);
    }

    private Group document(String name) {
        boolean temporary = name.equals(Scene.PATCH);
        Map<McpttId, Group.Member> listed = new LinkedHashMap<>();
        members.getOrDefault(name, Set.of()).stream()
                .map(user -> new McpttId(uri(user)))
                .forEach(id -> listed.put(id, new Group.Member(id, 0, false, false, false, "")));
        return new Group(
                new GroupId(uri(name)),
                name,
                name,
                chatGroups.contains(name) ? SessionType.CHAT : SessionType.PREARRANGED,
                false,
                true,
                false,
                listed,
                temporary && strictPatch ? NO_EMERGENCIES : GROUP_RULES,
                new Group.CallRules(
                        small.contains(name) ? 2 : 100,
                        1,
                        0,
                        Duration.ofSeconds(10),
                        true,
                        Optional.of(Duration.ofHours(1)),
                        Optional.empty(),
                        Map.of()),
                temporary
                        ? Scene.PATCHED.stream()
                                .map(each -> new GroupId(uri(each)))
                                .toList()
                        : List.of(),
                Optional.of(new GroupId(uri(Scene.PATCH))).filter(patch -> patched && Scene.PATCHED.contains(name)));
    }

    Directory directoryOf(String domain) {
        Documents documents = new Documents(domain);
        directories.add(documents);
        return documents;
    }

    /** What one server can read: the documents of its own domain. */
    private final class Documents implements Directory {
        private final String domain;
        private Listener listener;

        Documents(String domain) {
            this.domain = domain;
        }

        void announce() {
            if (listener != null) {
                listener.changed(
                        Stream.concat(Scene.GROUPS.stream(), Stream.of(Scene.PATCH))
                                .filter(this::isOwn)
                                .map(name -> new GroupId(uri(name)))
                                .collect(Collectors.toCollection(LinkedHashSet::new)),
                        Scene.USERS.stream()
                                .filter(this::isOwn)
                                .map(name -> new McpttId(uri(name)))
                                .collect(Collectors.toCollection(LinkedHashSet::new)));
            }
        }

        private boolean isOwn(String name) {
            return domainOf(name).equals(domain);
        }

        @Override
        public Lookup<Group> group(GroupId id) {
            return new Lookup<>(
                    Optional.ofNullable(groups.get(id.uri()))
                            .filter(found -> id.uri().endsWith(domain)),
                    false);
        }

        @Override
        public Lookup<UserProfile> profile(McpttId id) {
            String name = Wire.nameIn(id.uri());
            return id.uri().endsWith(domain)
                    ? Lookup.found(new UserProfile(
                            id,
                            name,
                            !barred.contains(name),
                            4,
                            8,
                            List.of(),
                            Set.of(),
                            Set.of(),
                            unauthorised.contains(name) ? NO_EMERGENCIES : RESPONDER))
                    : Lookup.missing();
        }

        @Override
        public ServiceConfiguration service() {
            return ServiceConfiguration.DEFAULTS;
        }

        @Override
        public Optional<Binding> binding(PublicIdentity identity) {
            return Optional.empty();
        }

        @Override
        public List<Binding> bindings(McpttId user) {
            return List.of();
        }

        @Override
        public Set<McpttId> boundUsers() {
            return Set.of();
        }

        @Override
        public void watch(Listener taker) {
            listener = taker;
        }
    }
}
