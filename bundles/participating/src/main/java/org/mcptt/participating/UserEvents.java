package org.mcptt.participating;

import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.alert.EmergencyMessages;
import org.mcptt.participating.call.Bridges;
import org.mcptt.participating.call.CallControl;
import org.mcptt.participating.call.SessionCalls;
import org.mcptt.participating.call.SessionDialling;
import org.mcptt.participating.location.ClientConfiguration;
import org.mcptt.participating.location.Locations;
import org.mcptt.participating.signin.SignIns;
import org.mcptt.participating.user.User;

/** Gives each event of a user's legs and timers to the part that made that leg or timer. */
record UserEvents(User user, Step step) {
    void expired(Event.TimerExpired timer) {
        switch (timer.kind()) {
            case SignIns.TIMER -> new SignIns(user, step).expired(timer.name());
            case Locations.TIMER -> new Locations(user, step).forget();
            case SessionDialling.TIMER -> new SessionDialling(user, step).expired(timer.name());
            case CallControl.TIMER -> new SessionCalls(user, step).expired(timer.name());
            case Affiliations.RETRY -> new Affiliations(user, step).expired(timer.name());
            default -> throw new IllegalArgumentException("a user has no timer " + timer.name());
        }
    }

    /** A leg that no part owns has been given up already, and only a request on it needs an answer. */
    void onLeg(Event.OnLeg event) {
        Optional<PreEstablishedSession> session = user.sessionWith(event.leg());
        if (session.isPresent()) {
            new SessionCalls(user, step).handle(session.get(), event.leg(), event);
        } else if (event instanceof Event.Response response
                && response.request().is("MESSAGE")) {
            messageAnswered(response);
        } else if (user.publishing.containsKey(event.leg())) {
            new Affiliations(user, step).handle(event);
        } else if (user.bridgeWith(event.leg()).isPresent()) {
            new Bridges(user, step).handle(event);
        } else if (event instanceof Event.InDialogRequest) {
            throw new Refusal(481, "the call has ended");
        }
    }

    /** No state is kept for a MESSAGE, so its body says which part sent it. */
    private void messageAnswered(Event.Response response) {
        if (EmergencyMessages.isEmergencyMessage(response)) {
            new EmergencyMessages(user, step).answered(response);
        } else {
            new ClientConfiguration(user, step).answered(response);
        }
    }
}
