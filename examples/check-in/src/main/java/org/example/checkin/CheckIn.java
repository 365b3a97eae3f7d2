package org.example.checkin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.NamedReason;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureDefinition.Scope;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.RouteFragment;
import org.mcptt.api.procedure.Slice;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipResponse;
import org.osgi.service.component.annotations.Component;

/**
 * A lone worker sends a MESSAGE to {@code sip:check-in@} now and then. If ten minutes pass without one, the radio is
 * reminded.
 */
@Component(service = {Procedure.class, RouteFragment.class})
public final class CheckIn implements Procedure<CheckIn.Due>, RouteFragment {
    private static final String NAME = "check-in";
    private static final Due NEVER = new Due(Optional.empty());
    private static final NamedReason UNKNOWN = new NamedReason("check-in.unknown", 404, 141, "user unknown");

    /** When the user is next to check in. */
    public record Due(Optional<Instant> at) {}

    @Override
    public ProcedureDefinition<Due> definition() {
        Slice<Due> slice = Slice.of(Due.class, NEVER).keeping(due -> due);
        return new ProcedureDefinition<>(NAME, Scope.USER, slice, Map.of("report", "MESSAGE"), Set.of(NAME), Set.of());
    }

    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        Optional<McpttId> user = context.facts().senderOf(arrival.request());
        return user.orElseThrow(() -> context.refusal(UNKNOWN)).uri();
    }

    @Override
    public Due begin(String user, Due state, RequestId id, Arrival arrival, ProcedureStep step) {
        step.respond(id, SipResponse.of(200));
        return handle(user, new Due(Optional.of(step.now().plusSeconds(600))), new Event.Review(), step);
    }

    /** Every event is treated alike, so a timer that a restart has lost is started again. */
    @Override
    public Due handle(String user, Due state, Event event, ProcedureStep step) {
        if (state.at().filter(step.now()::isBefore).isPresent()) {
            step.startTimer(NAME, Duration.between(step.now(), state.at().get()));
            return state;
        }
        Body text = Body.of(new RawPart("text/plain", "Please check in.".getBytes(UTF_8)));
        state.at().stream()
                .flatMap(overdue -> step.facts().clientsOf(new McpttId(user)).stream())
                .flatMap(client -> step.requestTo(client, "MESSAGE", step.service(NAME)).stream())
                .forEach(request -> step.open(request.withBody(text), Optional.empty()));
        return NEVER;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Set<String> methods() {
        return Set.of("MESSAGE");
    }

    @Override
    public String xml() {
        return """
                <routes><route id="check-in">
                  <from uri="direct:check-in"/>
                  <filter><simple>${header.Service} == 'check-in'</simple><to uri="mcptt:check-in/report"/></filter>
                </route></routes>""";
    }
}
