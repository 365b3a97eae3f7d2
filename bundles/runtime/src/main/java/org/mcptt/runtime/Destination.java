package org.mcptt.runtime;

import java.util.Optional;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.Router;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.warning.Reason;

/** Where the routes and the function put an initial request. */
record Destination(RequestClass kind, Key key) {
    /** It throws what refuses the request. */
    static Destination of(SipRequest request, Origin origin, Optional<Partner> partner, EventContext context) {
        Engine engine = context.engine;
        engine.restoration.require();
        Router.Verdict verdict = engine.services
                .router
                .require()
                .classify(request, origin, context.settings().addressedBy(request.uri()));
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
                        engine.services.function(kind.role()).require().keyOf(kind, request, origin, context)));
    }
}
