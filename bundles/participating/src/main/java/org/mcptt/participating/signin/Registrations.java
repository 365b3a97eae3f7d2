package org.mcptt.participating.signin;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.Identities;

/** A REGISTER for a known user: sign-in by token (TS 24.379 clause 7.3.2), refresh, and the end of a registration. */
public final class Registrations {
    private final User user;
    private final Step step;

    public Registrations(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    public static String keyOf(SipRequest request, Context context) {
        Register register = Register.of(request);
        return register.token()
                .map(token -> SignIns.authorise(token, context))
                .or(() -> Identities.userOfAny(register.identities(), context))
                .map(McpttId::uri)
                .orElseGet(() -> Registrant.keyOf(register.identity()));
    }

    public void register(RequestId id, SipRequest request) {
        Register register = Register.of(request);
        SignIns signIns = new SignIns(user, step);
        if (register.token().isPresent()) {
            SignIn client = signIns.admit(
                    register.client()
                            .orElseGet(() -> new ClientId(register.identity().uri())),
                    register.identity(),
                    register.contact(),
                    Set.of());
            keep(client, register, true);
        } else if (register.seconds() == 0) {
            concerned(register).forEach(signIns::unregister);
        } else {
            concerned(register)
                    .forEach(client -> keep(
                            client,
                            register,
                            client.registration()
                                    .filter(SignIn.Registration::authorised)
                                    .isPresent()));
        }
        step.respond(id, register.accepted());
    }

    private void keep(SignIn client, Register register, boolean authorised) {
        SignIn.Registration registration = register.from(step.now(), client, authorised);
        user.put(client.withRegistration(Optional.of(registration)));
        new MissedNotices(user)
                .registered(
                        client.client(),
                        register.callId(),
                        registration.contact().equals(client.contact()));
    }

    /** Devices may share a public identity, and a radio that has moved may still be ending its old registration. */
    private List<SignIn> concerned(Register register) {
        List<SignIn> sharing = Identities.clientsAt(List.of(register.identity()), user.clients.values());
        if (sharing.isEmpty()) {
            sharing = Identities.clientsAt(register.identities(), user.clients.values());
        }
        List<SignIn> named = sharing.stream()
                .filter(client -> register.client().equals(Optional.of(client.client())))
                .toList();
        if (!named.isEmpty()) {
            return named;
        }
        boolean moved = sharing.size() == 1 && register.seconds() > 0;
        return sharing.stream()
                .filter(client -> moved
                        || register.contact().isEmpty()
                        || client.contact().isEmpty()
                        || (register.seconds() > 0
                                && client.contact()
                                        .map(SipUri::canonical)
                                        .filter(register.replaced()::contains)
                                        .isPresent())
                        || client.contact()
                                .map(SipUri::canonical)
                                .equals(register.contact().map(SipUri::canonical)))
                .toList();
    }
}
