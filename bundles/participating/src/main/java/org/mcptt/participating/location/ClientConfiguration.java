package org.mcptt.participating.location;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.MbmsUsage;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.MbmsBearer;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Part;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.Whereabouts;
import org.mcptt.api.state.Whereabouts.Briefing;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.user.Radios;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.Identities;
import org.mcptt.toolkit.mcptt.ServiceTags;

/**
 * Keeps each client told of the location reporting configuration and the MBMS bearers (TS 24.379 clauses 13.2.2 and
 * 14.2.2).
 */
public final class ClientConfiguration {
    private final User user;
    private final Step step;

    public ClientConfiguration(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** Sends what has changed. When a radio is heard from, it is also sent what it may have missed or forgotten. */
    public void update(Optional<SipRequest> fromRadio) {
        fromRadio
                .filter(request -> request.is("REGISTER"))
                .flatMap(register -> SipUri.tryParseIdentity(register.to().uri()))
                .ifPresent(radio -> doubt(new PublicIdentity(radio.toString())));
        boolean heard = fromRadio.isPresent();

        Map<ClientId, Briefing> briefings = new LinkedHashMap<>();
        for (SignIn client : user.clients.values()) {
            Briefing briefing =
                    brief(client, user.whereabouts.briefings().getOrDefault(client.client(), Briefing.NONE), heard);
            if (!briefing.equals(Briefing.NONE)) {
                briefings.put(client.client(), briefing);
            }
        }
        user.whereabouts = new Whereabouts(user.whereabouts.report(), Collections.unmodifiableMap(briefings));
    }

    private Briefing brief(SignIn client, Briefing known, boolean heard) {
        boolean again = known.doubted() && heard;
        long seconds = step.settings().locationReportSeconds();
        List<MbmsBearer> bearers = step.settings().bearers();
        boolean sent = true;
        if (seconds != known.reportSeconds() || (again && seconds > 0)) {
            sent = send(client, ServiceIdentity.PARTICIPATING, new LocationInfo.Configuration(seconds));
        }
        Set<String> tmgis = bearers.stream().map(MbmsBearer::tmgi).collect(Collectors.toSet());
        for (MbmsBearer gone : known.bearers()) {
            if (!tmgis.contains(gone.tmgi())) {
                send(client, ServiceIdentity.MBMS, BearerAnnouncements.cancellation(gone));
            }
        }
        for (MbmsBearer bearer : bearers) {
            if (again || !known.bearers().contains(bearer)) {
                sent &= send(
                        client,
                        ServiceIdentity.MBMS,
                        BearerAnnouncements.subchannels(bearer, step.now()),
                        BearerAnnouncements.usage(bearer));
            }
        }
        return new Briefing(
                seconds,
                bearers,
                !sent || (known.doubted() && !again),
                Immutable.setOf(
                        known.listening().stream().filter(tmgis::contains).toList()));
    }

    /** False if the radio has no address yet. */
    boolean send(SignIn client, ServiceIdentity from, Part... parts) {
        if (!Radios.isReachable(client, step)) {
            return false;
        }
        step.open(
                Radios.request("MESSAGE", from, client, step)
                        .with(ServiceTags.ACCEPT_CONTACT)
                        .withBody(Body.of(parts)
                                .with(Optional.of(McpttInfo.EMPTY.with(McpttInfo.Field.REQUEST_URI, user.id)))),
                Optional.empty());
        return true;
    }

    public void answered(Event.Response event) {
        int status = event.response().status();
        if (status == 408 || status == 480 || status / 100 == 5) {
            doubt(new PublicIdentity(event.request().to().uri()));
        }
    }

    /** The radio was out of reach, or may have restarted. */
    private void doubt(PublicIdentity radio) {
        user.clients.values().stream()
                .filter(client -> client.identity().equals(radio))
                .forEach(client -> change(
                        client,
                        known -> new Briefing(known.reportSeconds(), known.bearers(), true, known.listening())));
    }

    /** The sender of a listening report. Anything else is refused, since only this function announces, and so is a report
     * that is addressed to another user (clause 14.2.4). */
    public static McpttId listener(SipRequest message, Context context) {
        MbmsUsage usage = message.body().required(MbmsUsage.class, "MBMS usage");
        Optional<McpttId> addressee = message.body()
                .find(McpttInfo.class)
                .flatMap(info -> info.get(McpttInfo.Field.REQUEST_URI))
                .map(McpttId::new);
        return Identities.knownUser(message, context)
                .filter(sender -> usage.announcements().isEmpty()
                        && usage.listening().isPresent()
                        && addressee.map(sender::equals).orElse(true))
                .orElseThrow(() -> new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY));
    }

    /** Clause 14.2.3. To stop listening to one call is not to leave the bearer. */
    public void listeningReport(RequestId id, SipRequest message) {
        MbmsUsage.Listening report = message.body()
                .required(MbmsUsage.class, "MBMS usage")
                .listening()
                .orElseThrow();
        change(
                user.sender(message),
                known -> new Briefing(
                        known.reportSeconds(),
                        known.bearers(),
                        known.doubted(),
                        Immutable.setOf(known.bearers().stream()
                                .map(MbmsBearer::tmgi)
                                .filter(tmgi -> (report.tmgis().contains(tmgi)
                                                && (report.listening() || report.generalPurpose()))
                                        ? report.listening()
                                        : known.listening().contains(tmgi))
                                .toList())));
        step.respond(id, SipResponse.of(200));
    }

    private void change(SignIn client, UnaryOperator<Briefing> how) {
        Briefing known = user.whereabouts.briefings().get(client.client());
        if (known != null) {
            user.whereabouts = new Whereabouts(
                    user.whereabouts.report(),
                    Immutable.with(user.whereabouts.briefings(), client.client(), how.apply(known)));
        }
    }
}
