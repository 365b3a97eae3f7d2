package org.mcptt.runtime.state;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Context;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.Facts;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.mcptt.Identities;

/** Reads the shared facts from the slices that hold them. */
public record SharedFacts(Context context, Function<Key, Optional<KeyState>> states) implements Facts {
    private static UserState user(@Nullable KeyState state) {
        return state instanceof UserState user ? user : UserState.EMPTY;
    }

    private static GroupState group(@Nullable KeyState state) {
        return state instanceof GroupState group ? group : GroupState.EMPTY;
    }

    private GroupState group(GroupId id) {
        return group(states.apply(Key.of(SharedSlice.GROUPS, id.uri())).orElse(null));
    }

    public static boolean hasChanged(Kind kind, @Nullable KeyState before, KeyState after) {
        return switch (kind) {
            case SIGN_INS -> !user(before).clients().equals(user(after).clients());
            case AFFILIATIONS -> !group(before).affiliated().equals(group(after).affiliated());
            case CALL_MEMBERS -> !inCall(group(before)).equals(inCall(group(after)));
            case EMERGENCIES ->
                !group(before)
                        .emergency()
                        .standing()
                        .equals(group(after).emergency().standing());
        };
    }

    private static Set<McpttId> inCall(GroupState group) {
        return group.call().map(call -> call.roster().users().keySet()).orElse(Set.of());
    }

    @Override
    public Optional<McpttId> senderOf(SipRequest request) {
        return Identities.knownUser(request, context);
    }

    @Override
    public List<SignIn> clientsOf(McpttId user) {
        return List.copyOf(
                user(states.apply(Key.ofUser(user)).orElse(null)).clients().values());
    }

    @Override
    public Map<McpttId, Set<ClientId>> affiliatedTo(GroupId group) {
        return group(group).affiliated();
    }

    @Override
    public Set<McpttId> inCallOf(GroupId group) {
        return inCall(group(group));
    }

    @Override
    public Set<Declaration> emergenciesOf(GroupId group) {
        return group(group).emergency().standing();
    }
}
