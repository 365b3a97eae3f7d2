package org.mcptt.runtime.cell;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.service.Slot;
import org.mcptt.runtime.state.Key;

/** The other names under which requests find keys. */
public final class Aliases {
    private final Map<Key, String> keys = new ConcurrentHashMap<>();
    private final Slot<Directory> directories;
    private final Consumer<Key> review;

    Aliases(Slot<Directory> directories, Consumer<Key> review) {
        this.directories = directories;
        this.review = review;
    }

    Optional<String> find(Key alias) {
        return Optional.ofNullable(keys.get(alias));
    }

    void restore(Key key, KeyState state) {
        state.aliases().forEach(alias -> keys.put(new Key(key.procedure(), alias), key.id()));
    }

    /** When a radio passes to another user, its earlier user is reviewed, and so is signed out of it. */
    public void change(Key key, Set<String> before, Set<String> after) {
        for (String alias : before) {
            if (!after.contains(alias) && keys.remove(new Key(key.procedure(), alias), key.id())) {
                reviewBoundUser(alias);
            }
        }
        for (String alias : after) {
            if (!before.contains(alias)) {
                Optional.ofNullable(keys.put(new Key(key.procedure(), alias), key.id()))
                        .ifPresent(displaced -> review.accept(new Key(key.procedure(), displaced)));
                reviewBoundUser(alias);
            }
        }
    }

    private void reviewBoundUser(String identity) {
        directories
                .peek()
                .filter(directory -> SipUri.tryParseIdentity(identity).isPresent())
                .flatMap(directory -> directory.binding(new PublicIdentity(identity)))
                .ifPresent(binding -> review.accept(Key.ofUser(binding.user())));
    }

    /** For each alias, its user. Only users have any. */
    public Map<String, String> ofUsers(Predicate<String> which) {
        return keys.entrySet().stream()
                .filter(entry -> which.test(entry.getValue()))
                .collect(Collectors.toMap(entry -> entry.getKey().id(), Map.Entry::getValue));
    }

    public void replace(Predicate<String> which, Map<String, String> users) {
        Map<String, String> old = ofUsers(which);
        users.forEach((alias, user) -> {
            if (!user.equals(old.remove(alias)) && which.test(user)) {
                change(Key.of(SharedSlice.USERS, user), Set.of(), Set.of(alias));
            }
        });
        old.forEach((alias, user) -> change(Key.of(SharedSlice.USERS, user), Set.of(alias), Set.of()));
    }
}
