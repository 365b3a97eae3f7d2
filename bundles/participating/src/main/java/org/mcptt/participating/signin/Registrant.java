package org.mcptt.participating.signin;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;

/**
 * A radio that has registered and is no user's yet (TS 24.379 clause 7.2.1). Its contact is kept for when it signs
 * in by PUBLISH, which does not say where the radio is. It is held as a lone client under a key of its own.
 */
public final class Registrant {
    private static final String PREFIX = "registrant:";
    private static final String TIMER = "registration";

    private Registrant() {}

    static String keyOf(PublicIdentity identity) {
        return PREFIX + identity;
    }

    public static boolean owns(String key) {
        return key.startsWith(PREFIX);
    }

    static Optional<SignIn.Registration> registrationOf(PublicIdentity identity, Context context) {
        return context.stateOf(Role.PARTICIPATING, keyOf(identity))
                .map(UserState.class::cast)
                .flatMap(Registrant::registration);
    }

    private static Optional<SignIn.Registration> registration(UserState state) {
        return state.clients().values().stream().findFirst().flatMap(SignIn::registration);
    }

    public static UserState register(RequestId id, SipRequest request, Step step) {
        Register register = Register.of(request);
        step.respond(id, register.accepted());
        boolean nothingToKeep = register.seconds() == 0
                || (register.contact().isEmpty() && register.identities().size() == 1);
        return supervise(nothingToKeep ? UserState.EMPTY : holding(register, step.now()), step);
    }

    /** Sets the timer to the end of the registration, and returns the state as it is. */
    public static UserState supervise(UserState state, Step step) {
        registration(state)
                .ifPresentOrElse(
                        kept -> step.startTimer(TIMER, Duration.between(step.now(), kept.expires())),
                        () -> step.stopTimer(TIMER));
        return state;
    }

    /** Its client ID is not its identity, as that of a radio in bindings.csv is, so no request finds it as a user. */
    private static UserState holding(Register register, Instant now) {
        ClientId id = new ClientId("registrant");
        SignIn radio = SignIn.of(id, register.identity(), true, AnswerMode.AUTO);
        return UserState.of(
                Map.of(id, radio.withRegistration(Optional.of(register.from(now, radio, false)))), Map.of());
    }
}
