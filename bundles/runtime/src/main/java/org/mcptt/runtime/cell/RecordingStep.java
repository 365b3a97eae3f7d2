package org.mcptt.runtime.cell;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Partner;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.media.MediaPlane;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Subscription;
import org.mcptt.runtime.config.Isc;
import org.mcptt.runtime.context.EventContext;
import org.mcptt.runtime.mailbox.Timers;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;
import org.mcptt.toolkit.mcptt.Tokens;

/** Notes what a procedure asks for during one event, to be done only if the procedure returns. */
public class RecordingStep extends EventContext implements ProcedureStep {
    private final Cells cells;
    private final Cell cell;
    private final List<Runnable> effects = new ArrayList<>();
    private @Nullable RecordingMedia media;
    private @Nullable BiConsumer<RequestId, SipResponse> accept;

    protected RecordingStep(Cells cells, Cell cell) {
        super(cells.environment);
        this.cells = cells;
        this.cell = cell;
    }

    /**
     * Carries the step out. Its 2xx responses go to the given consumer, which may hold them until the state is stored.
     */
    void apply(BiConsumer<RequestId, SipResponse> acceptances) {
        accept = acceptances;
        effects.forEach(Runnable::run);
    }

    void discard() {
        if (media != null) {
            media.giveBackPorts();
        }
    }

    @Override
    public String newToken() {
        return cell.backup()
                .map(backup -> Shards.marked(Tokens.next(), Shards.of(cell.key.id())))
                .orElseGet(Tokens::next);
    }

    @Override
    public void respond(RequestId request, SipResponse response) {
        effects.add(
                response.isSuccess()
                        ? () -> requireNonNull(accept).accept(request, response)
                        : () -> cell.dialogs.respond(request, response));
    }

    @Override
    public void open(LegId leg, SipRequest request, Optional<RequestId> cause) {
        boolean local = settings().addressedBy(request.uri()).isPresent()
                || (!cell.key.isShared()
                        && services.procedures
                                .serviceAt(request.uri(), settings())
                                .isPresent());
        Optional<Partner> partner =
                environment.settings().partners().at(request.uri()).filter(found -> !local);
        Optional<SipRequest> received = cause.flatMap(cell.dialogs::unanswered);
        SipRequest routed = request.with(local ? Headers.NONE : routesFor(request, received, partner))
                .with(settings().isc().chargingFor(received, local));
        effects.add(() -> {
            cells.own(leg, cell.key);
            partner.ifPresent(found -> cell.partnerLegs.put(leg, found.name()));
            cell.dialogs.open(leg, routed, local, cause);
        });
    }

    private Headers routesFor(SipRequest request, Optional<SipRequest> received, Optional<Partner> partner) {
        List<String> remaining =
                received.map(cause -> Isc.remainingRoutes(cause, request)).orElse(List.of());
        Optional<SipUri> next = partner.map(found -> found.address().with("lr", ""))
                .or(() -> settings().outboundProxy().filter(proxy -> remaining.isEmpty()));
        return new Headers(Stream.concat(remaining.stream(), next.map(Address::of).map(Address::toString).stream())
                .map(route -> new Header("Route", route))
                .toList());
    }

    @Override
    public void send(LegId leg, String method, Headers headers, Body body, Optional<RequestId> cause) {
        effects.add(() -> cell.dialogs.send(leg, method, headers, body, cause));
    }

    @Override
    public void end(LegId leg) {
        effects.add(() -> cell.end(leg));
    }

    @Override
    public void tell(String procedure, String key, Event event) {
        effects.add(() -> cells.tell(new Key(procedure, key), event));
    }

    @Override
    public void startTimer(String name, Duration after) {
        effects.add(() -> cell.timers.start(new Timers.OfFunction(name), after));
    }

    @Override
    public void stopTimer(String name) {
        effects.add(() -> cell.timers.stop(new Timers.OfFunction(name)));
    }

    @Override
    public void acceptSubscription(RequestId subscribe, Subscription subscription, Headers headers) {
        effects.add(() -> cell.notifier.accept(subscribe, subscription, headers));
    }

    @Override
    public List<Subscription> subscriptions() {
        return cell.notifier.active();
    }

    @Override
    public Optional<SipRequest> unanswered(RequestId request) {
        return cell.dialogs.unanswered(request);
    }

    @Override
    public void changed(String eventPackage) {
        effects.add(() -> cell.notifier.changed(eventPackage));
    }

    /** The predicate is the procedure's code. It runs now, so that no object of that bundle is kept. */
    @Override
    public void endSubscriptions(Predicate<Subscription> which, String reason) {
        List<LegId> ending = cell.notifier.matching(which);
        effects.add(() -> ending.forEach(leg -> cell.notifier.end(leg, reason)));
    }

    @Override
    public MediaPlane media() {
        if (media == null) {
            media = new RecordingMedia(services.relay.require(), effects, cell.mediaLegs);
        }
        return media;
    }

    @Override
    public FloorControl floorControl() {
        return services.floor.require();
    }
}
