package org.mcptt.runtime.dispatch;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.cell.LogContext;
import org.mcptt.runtime.context.Environment;
import org.mcptt.runtime.context.EventContext;
import org.mcptt.runtime.context.Failures;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.mcptt.RequestPriority;

/** Checks what arrives, and either answers it at once or makes it into a message for a cell. */
public final class Screening {
    private final Environment environment;
    private final Services services;
    private final MediaHosts mediaHosts;
    final Egress egress;
    final AdmissionControl admission;
    private final DrainFilter drain;
    private final BooleanSupplier ready;

    public Screening(
            Environment environment,
            Egress egress,
            AdmissionControl admission,
            DrainFilter drain,
            BooleanSupplier ready) {
        this.environment = environment;
        this.egress = egress;
        this.admission = admission;
        this.drain = drain;
        this.ready = ready;
        services = environment.services();
        mediaHosts = new MediaHosts(environment.scheduler());
    }

    /** Nothing if the request has been answered. */
    Optional<Inbound> admitOrAnswer(Hop hop, SipRequest request, Optional<Source> source) {
        EventContext context = new EventContext(environment);
        try {
            return dispatch(hop, hop.local() ? request : screened(request), source, context);
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
            LogContext.enter(Optional.of(request.callId()), SessionIdentity.in(request.uri()));
            try {
                egress.reply(
                        hop.as(context.kind),
                        request,
                        Failures.toResponse(failure, request, context),
                        Optional.empty(),
                        Optional.of(context));
            } finally {
                LogContext.leave();
            }
            return Optional.empty();
        }
    }

    private SipRequest screened(SipRequest given) {
        SipRequest request = MessageChecks.request(given, services.codec.require());
        return request.withBody(mediaHosts.resolved(request.body()));
    }

    SipResponse screened(SipResponse given) {
        SipResponse response = MessageChecks.response(given, services.codec.require());
        return response.withBody(mediaHosts.resolved(response.body()));
    }

    private Optional<Inbound> dispatch(Hop hop, SipRequest request, Optional<Source> source, EventContext context) {
        Optional<LegId> leg = UserAgent.legOf(request);
        if (leg.isEmpty() && request.is("OPTIONS")) {
            egress.reply(
                    hop.as("options"),
                    request,
                    MessageChecks.capabilities(ready.getAsBoolean(), services.codec.require()));
            return Optional.empty();
        }
        egress.peers().filter(cluster -> !hop.local()).flatMap(Peers::refusal).ifPresent(why -> {
            throw new Refusal(SipResponse.of(503), why);
        });
        if (leg.isPresent()) {
            return Optional.of(new Inbound.InDialog(leg.get(), hop.as("in-dialog/" + request.method()), request));
        }
        if (hop.local()) {
            return Optional.of(route(hop, request, Origin.LOCAL, Optional.empty(), context));
        }
        Optional<Partner> partner =
                source.flatMap(from -> environment.settings().partners().senderOf(request, from.address()));
        if (partner.isEmpty() && !source.map(Source::trusted).orElse(true)) {
            throw new Refusal(403, "a partner must assert one of its service identities");
        }
        drain.check(request);
        if (isRefusedForDelay(request)) {
            egress.reply(hop, request, Failures.busy(context.settings()));
            return Optional.empty();
        }
        return Optional.of(
                partner.isPresent()
                        ? route(hop, request, Origin.PARTNER, partner, context)
                        : route(hop, context.settings().isc().fromServedUser(request), Origin.CORE, partner, context));
    }

    private boolean isRefusedForDelay(SipRequest request) {
        if (request.is("REGISTER") || request.is("PUBLISH")) {
            return admission.refusesSignIn();
        }
        boolean leavesCall = request.is("REFER") && !RequestPriority.asksForCall(request);
        return !RequestPriority.concernsEmergency(request) && !leavesCall && admission.refuses(Duration.ZERO);
    }

    private Inbound route(Hop hop, SipRequest request, Origin origin, Optional<Partner> partner, EventContext context) {
        Key key = new Classifier(services).keyOf(request, origin, partner, context);
        Hop named = egress.peers()
                .map(cluster -> hop.named(cluster.assignLeg(hop, request, key).tag()))
                .orElse(hop);
        return new Inbound.Initial(
                key,
                RequestClass.at(context.kind),
                origin,
                partner.map(Partner::name),
                named.as(context.kind),
                request);
    }

    /** Where a request came from on the wire. */
    record Source(InetAddress address, boolean trusted) {}
}
