package org.mcptt.runtime.cell;

import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.mcptt.CallView;
import org.slf4j.MDC;

/** Puts an event's Call-ID and session identity on what is logged of its refusal or fault. */
public final class LogContext {
    private static final String CALL_ID = "callId";
    private static final String SESSION = "session";

    private LogContext() {}

    public static void enter(Optional<String> callId, Optional<SessionIdentity> session) {
        callId.ifPresent(id -> MDC.put(CALL_ID, Syntax.printable(id)));
        session.ifPresent(identity -> MDC.put(SESSION, Syntax.printable(identity.token())));
    }

    public static void enter(Event event, Cell cell) {
        Optional<SipRequest> initial =
                event instanceof Event.InitialRequest request ? Optional.of(request.request()) : Optional.empty();
        enter(
                event instanceof Event.OnLeg onLeg
                        ? cell.dialogs.callIdOf(onLeg.leg())
                        : initial.map(SipRequest::callId),
                cell.state()
                        .flatMap(state -> CallView.of(cell.key.id(), state))
                        .map(CallView::session)
                        .or(() -> initial.flatMap(request -> SessionIdentity.in(request.uri()))));
    }

    public static void leave() {
        MDC.remove(CALL_ID);
        MDC.remove(SESSION);
    }
}
