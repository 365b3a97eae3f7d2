package org.mcptt.participating.signin;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.ServiceSettings;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.Publications;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.Identities;

/** A PUBLISH of service settings: sign-in, a change of answer mode, or sign-out (TS 24.379 clauses 7.3.3 to 7.3.5). */
public final class SettingsPublication {
    private static final long DEFAULT_SECONDS = 3600;

    private final User user;
    private final Step step;

    public SettingsPublication(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    private static long seconds(SipRequest publish) {
        return publish.headers().seconds("Expires").orElse(DEFAULT_SECONDS);
    }

    /** Signing out needs no token, so that an expired one cannot keep a user in. */
    private static Optional<String> token(SipRequest publish) {
        return SignIns.tokenIn(publish).filter(token -> seconds(publish) > 0);
    }

    public static McpttId userOf(SipRequest publish, Context context) {
        return token(publish)
                .map(token -> SignIns.authorise(token, context))
                .orElseGet(() -> Publications.publisher(publish, context));
    }

    public void publish(RequestId id, SipRequest publish) {
        Optional<SignIn> matched =
                Publications.matched(publish, user, client -> client.settings().map(SignIn.Publication::entityTag));
        if (matched.isEmpty() && publish.body().isEmpty()) {
            throw new MalformedException("an initial PUBLISH needs a body");
        }
        Optional<ServiceSettings> settings = publish.body().find(ServiceSettings.class);
        SignIn client = token(publish).isPresent()
                ? signIn(publish, matched, settings)
                : matched.orElseGet(() -> user.sender(publish));
        String tag = step.newToken();
        long seconds = seconds(publish);
        if (seconds > 0) {
            SignIn.Publication publication =
                    new SignIn.Publication(tag, step.now().plusSeconds(seconds));
            user.put(client.withSettings(
                    Optional.of(publication),
                    settings.flatMap(ServiceSettings::answerMode).orElse(client.answerMode())));
            if (matched.isEmpty()) {
                new MissedNotices(user).restarted(client.client());
            }
        } else if (client.provisioned()) {
            user.put(client.withSettings(Optional.empty(), client.answerMode()));
            new Provisioning(user, step).signInBoundRadios();
        } else {
            new SignIns(user, step).signOut(client.client());
        }
        step.respond(id, Publications.accepted(tag, seconds));
    }

    private SignIn signIn(SipRequest publish, Optional<SignIn> matched, Optional<ServiceSettings> settings) {
        List<PublicIdentity> asserted = Identities.asserted(publish);
        // The radio is known by the identity that it registered, whichever of them the core names first.
        PublicIdentity identity = user.clientsAt(publish)
                .map(SignIn::identity)
                .findFirst()
                .or(() -> asserted.stream()
                        .filter(each -> registrationOf(each).isPresent())
                        .findFirst())
                .or(() -> asserted.stream()
                        .min(Comparator.comparing(each -> each.sipUri().isTelephone())))
                .orElseThrow(() -> new Refusal(Reason.SERVICE_AUTHORISATION_FAILED));
        ClientId id = McpttInfo.of(publish)
                .client()
                .or(() -> matched.map(SignIn::client))
                .orElseGet(() -> new ClientId(settings.map(ServiceSettings::entity)
                        .filter(entity -> !entity.isEmpty())
                        .orElse(identity.uri())));
        Optional<SignIn.Registration> registered = registrationOf(identity);
        Set<PublicIdentity> associated = Immutable.setOf(Stream.concat(
                        registered.flatMap(SignIn.Registration::associated).stream()
                                .flatMap(Set::stream),
                        asserted.stream())
                .filter(other -> !other.equals(identity) && !identity.synonyms().contains(other))
                .toList());
        return new SignIns(user, step)
                .admit(
                        id,
                        identity,
                        registered
                                .flatMap(SignIn.Registration::contact)
                                .or(() -> publish.contact().flatMap(contact -> SipUri.tryParse(contact.uri()))),
                        associated);
    }

    /** The REGISTER was recorded for the user who had the radio then, or as a {@link Registrant} if there was none. */
    private Optional<SignIn.Registration> registrationOf(PublicIdentity identity) {
        return Identities.userOf(identity, step)
                .flatMap(holder -> step.stateOf(Role.PARTICIPATING, holder.uri()))
                .map(UserState.class::cast)
                .stream()
                .flatMap(state -> state.clients().values().stream())
                .filter(client -> client.identity().equals(identity))
                .flatMap(client -> client.registration().stream())
                .max(Comparator.comparing(registration -> registration.contact().isPresent()))
                .or(() -> Registrant.registrationOf(identity, step));
    }
}
