package org.mcptt.participating.signin;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.call.Bridges;
import org.mcptt.participating.user.User;

/** Signs clients in and out (TS 24.379 clause 7.3), and ends what they have not refreshed. */
public final class SignIns {
    public static final String TIMER = "sign-in:";

    /**
     * When a user has more clients than this, the oldest is signed out. Refusing the newest would lock out a user whose
     * lost radios never signed out.
     */
    private static final int MAX_CLIENTS = 16;
    /** What lasts longer than this needs no timer. */
    private static final Duration FOREVER = Duration.ofDays(50 * 365);

    private final User user;
    private final Step step;

    public SignIns(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    static Optional<String> tokenIn(SipRequest request) {
        return request.body().find(McpttInfo.class).flatMap(info -> info.get(McpttInfo.Field.ACCESS_TOKEN));
    }

    /** Clause 7.3.2, step 3: service authorisation. */
    static McpttId authorise(String token, Context context) {
        Lookup<McpttId> subject = context.tokens().verify(token, context.now());
        if (subject.unavailable()) {
            throw new Refusal(
                    SipResponse.of(500).with("Retry-After", 5), "the token issuer's keys cannot be retrieved");
        }
        return subject.document().orElseThrow(() -> new Refusal(Reason.SERVICE_AUTHORISATION_FAILED));
    }

    /** Binds a client whose token was good. One that is signed in already keeps its affiliations and calls. */
    SignIn admit(ClientId id, PublicIdentity identity, Optional<SipUri> contact, Set<PublicIdentity> associated) {
        user.require(Permission.SIGN_IN, Reason.SERVICE_AUTHORISATION_FAILED);
        SignIn known = user.clients.get(id);
        if (known != null && !known.provisioned() && known.identity().equals(identity)) {
            return known;
        }
        for (SignIn other : user.clients.values()) {
            boolean sameRadio = other.identity().equals(identity)
                    && (other.provisioned() || other.contact().equals(contact));
            if (sameRadio || other.client().equals(id)) {
                signOut(other.client());
            }
        }
        List<SignIn> byToken = user.clients.values().stream()
                .filter(client -> !client.provisioned())
                .toList();
        // Clause 7.3.3 steps 3a and 3b.
        if (user.profile()
                .maxSignIns()
                .or(() -> step.directory().service().maxSignIns())
                .filter(most -> byToken.size() >= most)
                .isPresent()) {
            throw new Refusal(Reason.TOO_MANY_SIGN_INS);
        }
        if (byToken.size() >= MAX_CLIENTS) {
            signOut(byToken.get(0).client());
        }
        // The registration's own time is not known here. The next REGISTER, or the core's notice of its end, tells it.
        Optional<SignIn.Registration> registration = Optional.of(
                        new SignIn.Registration(contact, step.now().plusSeconds(Syntax.MAX_SECONDS), false)
                                .withAssociated(associated))
                .filter(told -> contact.isPresent() || !associated.isEmpty());
        new Affiliations(user, step)
                .applyImplicit(
                        SignIn.of(id, identity, false, AnswerMode.AUTO).withRegistration(registration), user.profile());
        return requireNonNull(user.clients.get(id));
    }

    /** The client's calls end here, and its affiliations as soon as their owners have been told. */
    void signOut(ClientId client) {
        new Bridges(user, step).endAllOf(client);
        user.clients = Immutable.without(user.clients, client);
        step.endSubscriptions(subscription -> subscription.client().equals(client), "noresource");
    }

    /** A radio that has left the network is signed out, unless bindings.csv signs it in. */
    void unregister(SignIn client) {
        if (client.provisioned()) {
            new Bridges(user, step).endAllOf(client.client());
            user.put(client.withRegistration(Optional.empty()));
        } else {
            signOut(client.client());
        }
    }

    public void expired(String timer) {
        SignIn client = user.clients.get(new ClientId(timer.substring(TIMER.length())));
        if (client == null) {
            return;
        }
        boolean otherwiseAuthorised = client.provisioned()
                || client.registration().filter(SignIn.Registration::authorised).isPresent();
        if (client.registration()
                .filter(registration -> isPast(registration.expires()))
                .isPresent()) {
            unregister(client);
        } else if (client.settings()
                .filter(settings -> isPast(settings.expires()))
                .isEmpty()) {
            // The wall clock has been set back since the timer started.
            supervise(client);
        } else if (otherwiseAuthorised) {
            user.put(client.withSettings(Optional.empty(), AnswerMode.AUTO));
            new Provisioning(user, step).signInBoundRadios();
        } else {
            signOut(client.client());
        }
    }

    private boolean isPast(Instant deadline) {
        return !deadline.isAfter(step.now());
    }

    /** Sets the timer of each changed client, or of all, to the first of its deadlines. */
    public void superviseChangesSince(Map<ClientId, SignIn> before, boolean all) {
        before.keySet().stream()
                .filter(client -> !user.clients.containsKey(client))
                .forEach(client -> step.stopTimer(TIMER + client));
        user.clients.values().stream()
                .filter(client -> all || !client.equals(before.get(client.client())))
                .forEach(this::supervise);
    }

    private void supervise(SignIn client) {
        Stream.concat(
                        client.registration().map(SignIn.Registration::expires).stream(),
                        client.settings().map(SignIn.Publication::expires).stream())
                .min(Comparator.naturalOrder())
                .map(deadline -> Duration.between(step.now(), deadline))
                .filter(left -> left.compareTo(FOREVER) < 0)
                .ifPresentOrElse(
                        left -> step.startTimer(TIMER + client.client(), left),
                        () -> step.stopTimer(TIMER + client.client()));
    }
}
