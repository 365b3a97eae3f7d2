package org.mcptt.participating;

import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.affiliation.AffiliationRequests;
import org.mcptt.participating.alert.EmergencyMessages;
import org.mcptt.participating.call.ConferenceSubscription;
import org.mcptt.participating.call.OriginatingCall;
import org.mcptt.participating.call.PreEstablishment;
import org.mcptt.participating.call.Referrals;
import org.mcptt.participating.call.TerminatingCall;
import org.mcptt.participating.location.ClientConfiguration;
import org.mcptt.participating.location.Locations;
import org.mcptt.participating.signin.Registrations;
import org.mcptt.participating.signin.SettingsPublication;
import org.mcptt.participating.signin.SettingsSubscription;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.Publications;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.EndpointTable;
import org.mcptt.toolkit.mcptt.Identities;

/** The requests outside any dialog that the participating function takes, and which user each is for. */
final class UserRequests {
    static final EndpointTable<User> ENDPOINTS = new EndpointTable<User>()
            .with(
                    "register",
                    "REGISTER",
                    (user, id, request, step) -> new Registrations(user, step).register(id, request))
            .with(
                    "settings-publish",
                    "PUBLISH",
                    (user, id, request, step) -> new SettingsPublication(user, step).publish(id, request))
            .with(
                    "settings-subscribe",
                    "SUBSCRIBE",
                    (user, id, request, step) -> SettingsSubscription.subscribe(id, request, user, step))
            .with(
                    "affiliation-publish",
                    "PUBLISH",
                    (user, id, request, step) -> new AffiliationRequests(user, step).publish(id, request))
            .with(
                    "affiliation-subscribe",
                    "SUBSCRIBE",
                    (user, id, request, step) -> new AffiliationRequests(user, step).subscribe(id, request))
            .with(
                    "originating-invite",
                    "INVITE",
                    (user, id, request, step) -> new OriginatingCall(user, step).invite(id, request))
            .with(
                    "terminating-invite",
                    "INVITE",
                    (user, id, request, step) -> new TerminatingCall(user, step).invite(id, request))
            .with(
                    "pre-established-invite",
                    "INVITE",
                    (user, id, request, step) -> new PreEstablishment(user, step).invite(id, request))
            .with("refer", "REFER", (user, id, request, step) -> new Referrals(user, step).refer(id, request))
            .with(
                    "emergency-message",
                    "MESSAGE",
                    (user, id, request, step) -> new EmergencyMessages(user, step).fromRadio(id, request))
            .with(
                    "terminating-message",
                    "MESSAGE",
                    (user, id, request, step) -> new EmergencyMessages(user, step).toRadio(id, request))
            .with(
                    "location-message",
                    "MESSAGE",
                    (user, id, request, step) -> new Locations(user, step).report(id, request))
            .with(
                    "mbms-message",
                    "MESSAGE",
                    (user, id, request, step) -> new ClientConfiguration(user, step).listeningReport(id, request))
            .with(
                    "conference-subscribe",
                    "SUBSCRIBE",
                    (user, id, request, step) -> new ConferenceSubscription(user, step).subscribe(id, request));

    private UserRequests() {}

    /** The key is the sender's, unless the request signs a user in or is on its way to one. */
    static String keyOf(Arrival arrival, Context context) {
        SipRequest request = arrival.request();
        return switch (arrival.endpoint()) {
            case "register" -> Registrations.keyOf(request, context);
            case "settings-publish" ->
                SettingsPublication.userOf(request, context).uri();
            case "affiliation-publish" ->
                Publications.publisher(request, context).uri();
            case "terminating-invite" ->
                TerminatingCall.calledUser(request, arrival.origin()).uri();
            case "terminating-message" ->
                Controllers.addressee(request, arrival.origin()).uri();
            case "mbms-message" ->
                ClientConfiguration.listener(request, context).uri();
            default ->
                Identities.knownUser(request, context)
                        .orElseThrow(() -> new Refusal(Reason.USER_UNKNOWN))
                        .uri();
        };
    }

    static boolean isFromRadio(Arrival arrival) {
        return !arrival.endpoint().startsWith("terminating-");
    }
}
