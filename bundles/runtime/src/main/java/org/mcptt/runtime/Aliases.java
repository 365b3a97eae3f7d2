package org.mcptt.runtime;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.KeyState;

/** The other names under which requests find keys. */
final class Aliases {
    private final Engine engine;
    private final Map<Key, String> keys = new ConcurrentHashMap<>();

    Aliases(Engine engine) {
        this.engine = engine;
    }

    Optional<String> find(Role role, String alias) {
        return Optional.ofNullable(keys.get(new Key(role, alias)));
    }

    void restore(Key key, KeyState state) {
        state.aliases().forEach(alias -> keys.put(new Key(key.role(), alias), key.id()));
    }

    /** A radio changes hands with its alias, so whoever had it, by token or by bindings.csv, reviews their state. */
    void change(Key key, Set<String> before, Set<String> after) {
        for (String alias : before) {
            if (!after.contains(alias) && keys.remove(new Key(key.role(), alias), key.id())) {
                reviewBoundUser(alias);
            }
        }
        for (String alias : after) {
            if (!before.contains(alias)) {
                Optional.ofNullable(keys.put(new Key(key.role(), alias), key.id()))
                        .ifPresent(displaced -> engine.cells.review(new Key(key.role(), displaced)));
                reviewBoundUser(alias);
            }
        }
    }

    private void reviewBoundUser(String identity) {
        engine.services
                .directory
                .peek()
                .filter(directory -> SipUri.tryParseIdentity(identity).isPresent())
                .flatMap(directory -> directory.binding(new PublicIdentity(identity)))
                .ifPresent(binding -> engine.cells.review(
                        new Key(Role.PARTICIPATING, binding.user().uri())));
    }

    /** For each alias, its user. Only users have any. */
    Map<String, String> ofUsers(Predicate<String> which) {
        return keys.entrySet().stream()
                .filter(entry -> which.test(entry.getValue()))
                .collect(Collectors.toMap(entry -> entry.getKey().id(), Map.Entry::getValue));
    }

    void replace(Predicate<String> which, Map<String, String> users) {
        Map<String, String> old = ofUsers(which);
        users.forEach((alias, user) -> {
            if (!user.equals(old.remove(alias)) && which.test(user)) {
                change(new Key(Role.PARTICIPATING, user), Set.of(), Set.of(alias));
            }
        });
        old.forEach((alias, user) -> change(new Key(Role.PARTICIPATING, user), Set.of(alias), Set.of()));
    }
}
