package org.mcptt.shortdata;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.Slice;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.mcdata.DataInfo;
import org.mcptt.toolkit.mcdata.DataSignalling;
import org.mcptt.toolkit.mcdata.DataTags;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Modified;

/** The short data service. Each user has an inbox, and a message goes from its sender's to those of its recipients. */
@Component(
        service = {Procedure.class, Monitored.class},
        configurationPid = DataSettings.PID,
        property = "mcptt.never-blocks=true")
public final class ShortDataProcedure implements Procedure<Inbox>, Monitored {
    private static final String ORIGINATING = "originating";
    private static final String TERMINATING = "terminating";

    /** The settings limit only the data, and the signalling part has optional elements of any length. */
    private static final int MAX_SIGNALLING_BYTES = 2000;

    private final LastGood configuration = new LastGood(DataSettings.PID);
    private volatile DataSettings settings = DataSettings.DEFAULTS;
    private volatile List<String> unknownKeys = List.of();

    /** A value that cannot be read is reported, and leaves the settings as they were, or at their defaults. */
    @Activate
    @Modified
    public void configure(Map<String, Object> given) {
        Map<String, Object> keys = DataSettings.inLowerCase(given);
        configuration.apply(keys, config -> settings = DataSettings.from(config));
        unknownKeys = DataSettings.unknownAmong(keys.keySet());
    }

    /** None of these keeps the server from being ready, since calls do not depend on short data. */
    @Override
    public List<String> complaints() {
        return Stream.of(configuration.obstacles(), configuration.complaints(), unknownKeys)
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public ProcedureDefinition<Inbox> definition() {
        return new ProcedureDefinition<>(
                "short-data",
                ProcedureDefinition.Scope.USER,
                Slice.of(Inbox.class, Inbox.EMPTY).keeping(Inbox::durablePart),
                Map.of(ORIGINATING, "MESSAGE", TERMINATING, "MESSAGE"),
                Set.of(DataTags.SERVICE),
                Set.of());
    }

    /** Only this server may say whom a message is from. */
    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        if (arrival.endpoint().equals(ORIGINATING)) {
            return context.facts()
                    .senderOf(arrival.request())
                    .orElseThrow(() -> context.refusal(Reasons.USER_UNKNOWN))
                    .uri();
        }
        if (arrival.origin() != Origin.LOCAL) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
        return DataInfo.TYPE
                .in(arrival.request().body())
                .flatMap(info -> info.get(DataInfo.REQUEST_URI))
                .orElseThrow();
    }

    @Override
    public Inbox begin(String key, Inbox inbox, RequestId id, Arrival arrival, ProcedureStep step) {
        McpttId user = new McpttId(key);
        Delivery delivery = new Delivery(user, settings.tdp1(), step);
        SipRequest request = arrival.request();
        if (arrival.endpoint().equals(TERMINATING)) {
            return delivery.advance(delivery.store(id, request, inbox));
        }
        DataSignalling signalling =
                DataSignalling.TYPE.in(request.body()).orElseThrow(() -> step.refusal(Reasons.BODIES_MISSING));
        if (DataSignalling.TYPE.partIn(request.body()).orElseThrow().content().length > MAX_SIGNALLING_BYTES) {
            throw step.refusal(Reasons.TOO_LARGE);
        }
        return delivery.advance(
                signalling.notification()
                        ? new Dispositions(user, settings.tdp1(), step).take(id, request, signalling, inbox)
                        : new Origination(user, request, settings, step).send(id, inbox));
    }

    @Override
    public Inbox handle(String key, Inbox inbox, Event event, ProcedureStep step) {
        Delivery delivery = new Delivery(new McpttId(key), settings.tdp1(), step);
        if (event instanceof Event.Response answer && answer.response().isFinal()) {
            return delivery.advance(answer.cause()
                    .map(own -> Relay.answered(own, answer, inbox, step))
                    .orElseGet(() ->
                            delivery.answered(answer.leg(), answer.response().status(), inbox)));
        }
        return delivery.advance(
                event instanceof Event.LegEnded ended ? delivery.answered(ended.leg(), 408, inbox) : inbox);
    }

    /** No message's text is shown. */
    @Override
    public String summary(Inbox inbox) {
        return inbox.held().stream().filter(held -> held.due().isPresent()).count() + " to deliver, of "
                + inbox.held().size() + " held";
    }
}
