package org.mcptt.participating.signin;

import java.util.Optional;
import org.mcptt.api.body.ServiceSettings;
import org.mcptt.api.body.SettingsOfClients;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Subscription;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** A client follows the service settings of all of its user's clients (TS 24.379 clause 7.3.6). */
public final class SettingsSubscription {
    public static final String PACKAGE = "poc-settings";

    private SettingsSubscription() {}

    public static void subscribe(RequestId id, SipRequest subscribe, User user, Step step) {
        user.requireOwnBehalf(subscribe);
        if (!ServiceTags.accepts(subscribe, ServiceSettings.TYPE)) {
            throw new Refusal(SipResponse.of(406).with("Accept", ServiceSettings.TYPE), "the settings have one format");
        }
        step.acceptSubscription(
                id,
                Subscription.of(PACKAGE, user.id, user.sender(subscribe).client(), Optional.empty()),
                ServiceTags.contact(step.settings().contact(ServiceIdentity.PARTICIPATING)));
    }

    public static EventPackage notifications(UserState state) {
        SettingsOfClients settings = new SettingsOfClients(state.clients().values().stream()
                .map(client -> new ServiceSettings(client.interest().tupleId(), Optional.of(client.answerMode())))
                .toList());
        Subscription.View view = new Subscription.Document(settings);
        return subscription -> subscription.seen().equals(Optional.of(view))
                ? Optional.empty()
                : Optional.of(new EventPackage.Notification(Headers.NONE, Body.of(settings), view));
    }
}
