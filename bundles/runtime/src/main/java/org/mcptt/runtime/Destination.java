package org.mcptt.runtime;

import java.util.Optional;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.Router;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.warning.Reason;

/** Where the routes and the function put an initial request. */
record Destination(RequestClass kind, Key key) {
    /** It throws what refuses the request. */
    static Destination of(SipRequest request, Origin origin, Optional<Partner> partner, EventContext context) {
        Engine engine = context.engine;
        engine.restoration.require();
        Router router = engine.services.router.require();
        Optional<ServiceIdentity> addressed = context.settings().addressedBy(request.uri());
        Router.Verdict verdict = engine.procedures
                .serviceAt(request.uri(), engine.settings())
                .filter(service -> addressed.isEmpty())
                .map(service -> router.classify(request, origin, service))
                .orElseGet(() -> router.classify(request, origin, addressed));
        if (verdict instanceof Router.ToProcedure to) {
            context.kind = to.procedure() + '/' + to.endpoint();
            RequestClass kind = RequestClass.FOR_PROCEDURE;
            return new Destination(
                    kind,
                    Key.ofProcedure(
                            to.procedure(),
                            engine.procedures
                                    .slot(to.procedure())
                                    .require()
                                    .keyOf(kind, context.kind, request, origin, context)));
        }
        if (verdict instanceof Router.Reject reject) {
            throw new Refusal(reject.status(), reject.text());
        }
        RequestClass kind = ((Router.Accept) verdict).kind();
        context.kind = kind.path();
        if (!request.is(kind.method())) {
            throw new Refusal(500, "a route sent " + request.method() + " to " + kind.path());
        }
        partner.ifPresent(sender -> engine.partners().vouch(sender, kind, request));
        if (!engine.runs(kind.role())) {
            throw new Refusal(kind.role() == Role.PARTICIPATING ? Reason.USER_UNKNOWN : Reason.NO_CONTROLLING_FUNCTION);
        }
        return new Destination(
                kind,
                new Key(
                        kind.role(),
                        new FunctionHandler<>(
                                        engine.services.function(kind.role()).require())
                                .keyOf(kind, context.kind, request, origin, context)));
    }
}
