package org.mcptt.participating;

import org.mcptt.api.cluster.Resumable;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.mcptt.Identities;
import org.osgi.service.component.annotations.Component;

/** Gives each event of a user to the procedure that it is for. */
@Component(service = McpttFunction.class)
public final class ParticipatingFunction implements McpttFunction<UserState>, Resumable<UserState> {
    @Override
    public Role role() {
        return Role.PARTICIPATING;
    }

    @Override
    public UserState emptyState() {
        return UserState.EMPTY;
    }

    @Override
    public String keyOf(RequestClass kind, SipRequest request, Origin origin, Context context) {
        return switch (kind) {
            case REGISTER -> Registrations.keyOf(request, context);
            case SETTINGS_PUBLISH ->
                SettingsPublication.userOf(request, context).uri();
            case AFFILIATION_PUBLISH -> Publications.publisher(request, context).uri();
            case TERMINATING_INVITE ->
                TerminatingCall.calledUser(request, origin).uri();
            case TERMINATING_MESSAGE -> Controllers.addressee(request, origin).uri();
            case MBMS_MESSAGE -> Briefings.listener(request, context).uri();
            default ->
                Identities.knownUser(request, context)
                        .orElseThrow(() -> new Refusal(Reason.USER_UNKNOWN))
                        .uri();
        };
    }

    @Override
    public UserState handle(String key, UserState state, Event event, Step step) {
        if (Registrant.owns(key)) {
            return Registrant.handle(state, event, step);
        }
        User user = new User(new McpttId(key), state, step);
        boolean review = event instanceof Event.Review;
        if (review) {
            new Provisioning(user, step).review();
            new MissedNotices(user).afterRestart(step.settings());
        } else if (event instanceof Event.InitialRequest initial) {
            begin(initial, user, step);
        } else if (event instanceof Event.TimerExpired timer) {
            expired(timer.name(), user, step);
        } else if (event instanceof Event.OnLeg onLeg) {
            user.sessionWith(onLeg.leg())
                    .ifPresentOrElse(
                            session -> new SessionCalls(user, step).handle(session, onLeg.leg(), event),
                            () -> onLeg(event, user, step));
        }
        if (user.onlyCallsChangedSince(state) && event instanceof Event.OnLeg) {
            return user.toState();
        }
        new Affiliations(user, step).tellOwners(review);
        new MissedNotices(user).tellPrivateCalls(state, step);
        new Briefings(user, step).update(event);
        new SignIns(user, step).superviseChangesSince(state.clients(), review);
        if (!user.clients.equals(state.clients()) || !user.confirmed.equals(state.confirmed())) {
            step.changed(AffiliationStatus.PACKAGE);
            step.changed(SettingsSubscription.PACKAGE);
        }
        return user.toState();
    }

    @Override
    public UserState resume(String key, UserState state, boolean orderly, Step step) {
        if (state.sessions().isEmpty()) {
            return state;
        }
        User user = new User(new McpttId(key), state, step);
        state.sessions().values().forEach(new SessionRelocation(user, step)::move);
        return user.toState();
    }

    private static void begin(Event.InitialRequest initial, User user, Step step) {
        // The first request of a user may come before the review that follows a change of bindings.csv.
        new Provisioning(user, step).signInBoundRadios();
        RequestId id = initial.id();
        SipRequest request = initial.request();
        if (user.radios.filter(known -> !known.isEmpty()).isPresent()) {
            user.clientsAt(request).forEach(client -> new MissedNotices(user).heard(client.client()));
        }
        switch (initial.kind()) {
            case REGISTER -> new Registrations(user, step).register(id, request);
            case SETTINGS_PUBLISH -> new SettingsPublication(user, step).publish(id, request);
            case SETTINGS_SUBSCRIBE -> SettingsSubscription.subscribe(id, request, user, step);
            case AFFILIATION_PUBLISH -> new AffiliationRequests(user, step).publish(id, request);
            case AFFILIATION_SUBSCRIBE -> new AffiliationRequests(user, step).subscribe(id, request);
            case ORIGINATING_INVITE -> new OriginatingCall(user, step).invite(id, request);
            case TERMINATING_INVITE -> new TerminatingCall(user, step).invite(id, request);
            case PRE_ESTABLISHED_INVITE -> new PreEstablishment(user, step).invite(id, request);
            case REFER -> new Referrals(user, step).refer(id, request);
            case EMERGENCY_MESSAGE -> new EmergencyMessages(user, step).fromRadio(id, request);
            case TERMINATING_MESSAGE -> new EmergencyMessages(user, step).toRadio(id, request);
            case LOCATION_MESSAGE -> new Locations(user, step).report(id, request);
            case MBMS_MESSAGE -> new Briefings(user, step).listeningReport(id, request);
            case CONFERENCE_SUBSCRIBE -> new ConferenceSubscription(user, step).subscribe(id, request);
            default -> throw new IllegalArgumentException(initial.kind() + " is not for the participating function");
        }
    }

    private static void expired(String timer, User user, Step step) {
        if (timer.startsWith(SignIns.TIMER)) {
            new SignIns(user, step).expired(timer);
        } else if (timer.equals(Locations.TIMER)) {
            new Locations(user, step).forget();
        } else if (timer.startsWith(SessionDialling.TIMER)) {
            new SessionDialling(user, step).expired(timer);
        } else if (timer.startsWith(CallControl.TIMER)) {
            new SessionCalls(user, step).expired(timer);
        } else {
            new Affiliations(user, step).expired(timer);
        }
    }

    private static void onLeg(Event event, User user, Step step) {
        Bridges bridges = new Bridges(user, step);
        if (event instanceof Event.InDialogRequest request) {
            bridges.forward(request);
        } else if (event instanceof Event.Response response
                && response.request().is("MESSAGE")) {
            if (EmergencyMessages.isEmergencyMessage(response)) {
                new EmergencyMessages(user, step).answered(response);
            } else {
                new Briefings(user, step).answered(response);
            }
        } else if (event instanceof Event.Response response && user.publishing.containsKey(response.leg())) {
            new Affiliations(user, step).answered(response);
        } else if (event instanceof Event.Response response) {
            bridges.forward(response);
        } else if (event instanceof Event.LateAnswer answer) {
            bridges.forward(answer);
        } else if (event instanceof Event.LegEnded ended && user.publishing.containsKey(ended.leg())) {
            new Affiliations(user, step).lost(ended.leg());
        } else if (event instanceof Event.LegEnded ended) {
            bridges.ended(ended.leg(), ended.why());
        }
    }

    @Override
    public EventPackage eventPackage(String name, String key, UserState state, Context context) {
        return switch (name) {
            case ReferralProgress.PACKAGE -> ReferralProgress.notifications(state);
            case SettingsSubscription.PACKAGE -> SettingsSubscription.notifications(state);
            default -> new AffiliationStatus(new McpttId(key), state, context);
        };
    }
}
