package org.mcptt.api.directory;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The documents in force. No method waits for disk or network: one whose answer is still on its way throws
 * {@code NotYetException}, and the runtime repeats the event once the answer is there.
 */
@ProviderType
public interface Directory {
    Lookup<Group> group(GroupId id);

    Lookup<UserProfile> profile(McpttId id);

    ServiceConfiguration service();

    /** The user who is signed in without a token under this identity. */
    Optional<Binding> binding(PublicIdentity identity);

    /** A binding whose identity has this one among its {@linkplain PublicIdentity#synonyms synonyms}. */
    default Optional<Binding> bindingBySynonym(PublicIdentity synonym) {
        return Optional.empty();
    }

    List<Binding> bindings(McpttId user);

    /** Every user who has a binding. */
    Set<McpttId> boundUsers();

    /** Sets who is told of changes, in place of any earlier listener. */
    void watch(@Nullable Listener listener);

    /** Is told of changes once they are in force. */
    interface Listener {
        /** The users include the old and new members of the groups. */
        void changed(Set<GroupId> groups, Set<McpttId> users);

        /** The documents now come from somewhere else. */
        void anythingChanged();
    }
}
