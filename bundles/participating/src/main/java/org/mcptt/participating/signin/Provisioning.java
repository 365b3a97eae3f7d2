package org.mcptt.participating.signin;

import java.util.Optional;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.SignIn;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.call.Bridges;
import org.mcptt.participating.call.PreEstablishment;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.Identities;

/** Brings a user's sign-ins into line with bindings.csv and the user's profile. */
public final class Provisioning {
    private final User user;
    private final Step step;

    public Provisioning(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    public void review() {
        Lookup<UserProfile> profile = step.directory().profile(user.id);
        for (SignIn client : user.clients.values()) {
            if (profile.isMissing()
                    || !Identities.userOf(client.identity(), step).equals(Optional.of(user.id))
                    || isUnbound(client)
                    || isBarred(client, profile)) {
                new SignIns(user, step).signOut(client.client());
            }
        }
        signInBoundRadios();
        profile.document().ifPresent(document -> {
            for (SignIn client : user.clients.values()) {
                new Affiliations(user, step).applyImplicit(client, document);
            }
            new Affiliations(user, step).trimToN2(document);
            if (!step.permits(Question.about(Permission.RECEIVE_GROUP_CALL, document))) {
                new Bridges(user, step).endAll(bridge -> bridge.target() instanceof GroupId);
            }
            if (!step.permits(Question.about(Permission.MAKE_PRIVATE_CALL, document))
                    && !step.permits(Question.about(Permission.RECEIVE_PRIVATE_CALL, document))) {
                new Bridges(user, step).endAll(bridge -> bridge.target() instanceof McpttId);
            }
            if (!step.permits(Question.about(Permission.PRE_ESTABLISH_SESSION, document))) {
                user.sessions
                        .values()
                        .forEach(session ->
                                new PreEstablishment(user, step).release(session, "the user may no longer have it"));
            }
        });
    }

    private boolean isBarred(SignIn client, Lookup<UserProfile> profile) {
        return !client.provisioned()
                && profile.document()
                        .filter(document -> !step.permits(Question.about(Permission.SIGN_IN, document)))
                        .isPresent();
    }

    private boolean isUnbound(SignIn client) {
        return client.provisioned()
                && step.directory().binding(client.identity()).isEmpty();
    }

    /** A radio of bindings.csv is known by its public identity, which serves as its client ID. */
    public void signInBoundRadios() {
        for (Binding binding : step.directory().bindings(user.id)) {
            ClientId id = new ClientId(binding.identity().uri());
            SignIn known = user.clients.get(id);
            if (known != null && known.settings().isEmpty()) {
                user.put(known.withSettings(Optional.empty(), binding.answerMode()));
            } else if (known == null
                    && step.keyWithAlias(Role.PARTICIPATING, binding.identity().uri())
                            .isEmpty()) {
                step.directory()
                        .profile(user.id)
                        .document()
                        .ifPresent(profile -> new Affiliations(user, step)
                                .applyImplicit(SignIn.of(id, binding.identity(), true, binding.answerMode()), profile));
            }
        }
    }
}
