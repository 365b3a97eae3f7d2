package org.mcptt.participating;

import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.affiliation.AffiliationStatus;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.call.Bridges;
import org.mcptt.participating.call.ReferralProgress;
import org.mcptt.participating.call.SessionRelocation;
import org.mcptt.participating.location.ClientConfiguration;
import org.mcptt.participating.signin.Provisioning;
import org.mcptt.participating.signin.Registrant;
import org.mcptt.participating.signin.SettingsSubscription;
import org.mcptt.participating.signin.SignIns;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.PartnerRights;
import org.osgi.service.component.annotations.Component;

/** The participating function (TS 24.379 clause 6.3.2). Each served user is a key. */
@Component(service = Procedure.class)
public final class ParticipatingFunction implements Procedure<UserState> {
    @Override
    public ProcedureDefinition<UserState> definition() {
        return SharedSlice.USERS.definition(UserRequests.ENDPOINTS.methods());
    }

    @Override
    public boolean admits(Partner partner, Arrival arrival, ProcedureContext context) {
        return new PartnerRights(partner, arrival, context.settings()).atParticipating();
    }

    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        return UserRequests.keyOf(arrival, context);
    }

    @Override
    public UserState begin(String key, UserState state, RequestId id, Arrival arrival, ProcedureStep step) {
        SipRequest request = arrival.request();
        if (Registrant.owns(key)) {
            return Registrant.register(id, request, step);
        }
        User user = new User(new McpttId(key), state, step);
        // The first request of a user may come before the review that follows a change of bindings.csv.
        new Provisioning(user, step).signInBoundRadios();
        if (user.radios.filter(known -> !known.isEmpty()).isPresent()) {
            user.clientsAt(request).forEach(client -> new MissedNotices(user).heard(client.client()));
        }
        UserRequests.ENDPOINTS.take(user, id, arrival, step);
        return reconciled(
                user, state, false, Optional.of(request).filter(any -> UserRequests.isFromRadio(arrival)), step);
    }

    @Override
    public UserState handle(String key, UserState state, Event event, ProcedureStep step) {
        if (Registrant.owns(key)) {
            return Registrant.supervise(event instanceof Event.TimerExpired ? UserState.EMPTY : state, step);
        }
        User user = new User(new McpttId(key), state, step);
        if (event instanceof Event.Review) {
            new Provisioning(user, step).review();
            new MissedNotices(user).afterRestart(step.settings());
        } else if (event instanceof Event.TimerExpired timer) {
            new UserEvents(user, step).expired(timer);
        } else if (event instanceof Event.OnLeg onLeg) {
            new UserEvents(user, step).onLeg(onLeg);
            if (user.onlyCallsChangedSince(state)) {
                return user.toState();
            }
        }
        return reconciled(user, state, event instanceof Event.Review, Optional.empty(), step);
    }

    /** Tells the groups' owners, the radios and the subscribers of whatever the event has changed. */
    private static UserState reconciled(
            User user, UserState before, boolean review, Optional<SipRequest> fromRadio, Step step) {
        new Bridges(user, step).endCallsOfRefusedGroups();
        new Affiliations(user, step).tellOwners(review);
        new Bridges(user, step).endCallsOfRefusedGroups();
        new MissedNotices(user).tellPrivateCalls(before, step);
        new ClientConfiguration(user, step).update(fromRadio);
        new SignIns(user, step).superviseChangesSince(before.clients(), review);
        if (!user.clients.equals(before.clients()) || !user.confirmed.equals(before.confirmed())) {
            step.changed(AffiliationStatus.PACKAGE);
            step.changed(SettingsSubscription.PACKAGE);
        }
        return user.toState();
    }

    @Override
    public UserState resume(String key, UserState state, boolean orderly, ProcedureStep step) {
        if (state.sessions().isEmpty()) {
            return state;
        }
        User user = new User(new McpttId(key), state, step);
        state.sessions().values().forEach(new SessionRelocation(user, step)::move);
        return user.toState();
    }

    @Override
    public EventPackage eventPackage(String name, String key, UserState state, ProcedureContext context) {
        return switch (name) {
            case ReferralProgress.PACKAGE -> ReferralProgress.notifications(state);
            case SettingsSubscription.PACKAGE -> SettingsSubscription.notifications(state);
            case AffiliationStatus.PACKAGE -> new AffiliationStatus(new McpttId(key), state, context);
            default -> throw new IllegalArgumentException("a user has no event package " + name);
        };
    }
}
