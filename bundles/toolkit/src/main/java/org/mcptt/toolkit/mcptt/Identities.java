package org.mcptt.toolkit.mcptt;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.function.Context;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;

/** Finds who a request is from. Only what the core asserts counts: From and the bodies are the sender's own words. */
public final class Identities {
    private Identities() {}

    /** The asserted identities in their order, followed by their synonyms. */
    public static List<PublicIdentity> asserted(SipRequest request) {
        return withSynonyms(request.headers().addresses("P-Asserted-Identity"));
    }

    /** A SIP URI at any host stands for a tel URI only if it says that it is a telephone's. */
    public static List<PublicIdentity> withSynonyms(List<Address> addresses) {
        List<PublicIdentity> identities = new ArrayList<>(2);
        List<PublicIdentity> synonyms = new ArrayList<>(0);
        for (Address address : addresses) {
            SipUri.tryParseIdentity(address.uri()).ifPresent(uri -> {
                PublicIdentity identity = new PublicIdentity(address.uri());
                boolean phone = uri.parameters()
                        .get("user")
                        .filter("phone"::equalsIgnoreCase)
                        .isPresent();
                identities.add(identity);
                identity.synonyms().stream()
                        .filter(other -> phone || !other.sipUri().isTelephone())
                        .forEach(synonyms::add);
            });
        }
        identities.addAll(synonyms);
        return identities;
    }

    public static Optional<McpttId> knownUser(SipRequest request, Context context) {
        return userOfAny(asserted(request), context);
    }

    /** A radio's own identity comes before one that is only associated with a radio. */
    public static Optional<McpttId> userOfAny(List<PublicIdentity> identities, Context context) {
        return identities.stream()
                .flatMap(identity -> userOf(identity, context).stream())
                .findFirst()
                .or(() -> identities.stream()
                        .flatMap(identity -> userAlsoKnownAs(identity, context).stream())
                        .findFirst());
    }

    private static Optional<McpttId> userAlsoKnownAs(PublicIdentity other, Context context) {
        return context.keyWithAlias(Role.PARTICIPATING, UserState.secondaryAlias(other))
                .map(McpttId::new)
                .or(() -> context.directory()
                        .bindingBySynonym(other)
                        .flatMap(binding -> userOf(binding.identity(), context)));
    }

    /** The clients that the identities name, by the same rule. */
    public static List<SignIn> clientsAt(List<PublicIdentity> identities, Collection<SignIn> clients) {
        List<SignIn> own = clients.stream()
                .filter(client -> identities.contains(client.identity()))
                .toList();
        return own.isEmpty()
                ? clients.stream()
                        .filter(client -> client.otherIdentities().anyMatch(identities::contains))
                        .toList()
                : own;
    }

    /** A sign-in with a token comes before bindings.csv. */
    public static Optional<McpttId> userOf(PublicIdentity identity, Context context) {
        return context.keyWithAlias(Role.PARTICIPATING, identity.uri())
                .map(McpttId::new)
                .or(() -> context.directory().binding(identity).map(Binding::user));
    }
}
