package org.mcptt.runtime.dispatch;

import java.util.Optional;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.Router;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.warning.Reason;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.context.EventContext;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;

/** Asks the routes which procedure gets an initial request, and that procedure which key it is for. */
public record Classifier(Services services) {
    /** It notes the endpoint in the context, and throws what refuses the request. */
    public Key keyOf(SipRequest request, Origin origin, Optional<Partner> partner, EventContext context) {
        services.restoration.require();
        String path = endpointOf(request, origin, context.settings());
        context.kind = path;
        String procedure = path.substring(0, path.indexOf('/'));
        Optional<SharedSlice<?>> shared = SharedSlice.ownedBy(procedure);
        if (shared.isPresent() && !services.procedures.belongsHere(procedure)) {
            throw new Refusal(
                    shared.get().equals(SharedSlice.USERS) ? Reason.USER_UNKNOWN : Reason.NO_CONTROLLING_FUNCTION);
        }
        return services.procedures.require(procedure).keyOf(path, request, origin, partner, context);
    }

    private String endpointOf(SipRequest request, Origin origin, ServerSettings settings) {
        Router router = services.router.require();
        Optional<ServiceIdentity> addressed = settings.addressedBy(request.uri());
        Router.Verdict verdict = services.procedures
                .serviceAt(request.uri(), settings)
                .filter(service -> addressed.isEmpty())
                .map(service -> router.classify(request, origin, service))
                .orElseGet(() -> router.classify(request, origin, addressed));
        if (verdict instanceof Router.Reject reject) {
            throw new Refusal(reject.status(), reject.text());
        }
        return verdict instanceof Router.ToProcedure to
                ? to.procedure() + '/' + to.endpoint()
                : ((Router.Accept) verdict).kind().path();
    }
}
