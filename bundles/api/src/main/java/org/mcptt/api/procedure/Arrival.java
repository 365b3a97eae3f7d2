package org.mcptt.api.procedure;

import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.SipRequest;

/**
 * A request outside any dialog, as the routes have given it to a procedure. It is from a partner system only if the procedure
 * {@linkplain Procedure#admits admits} it.
 *
 * @param endpoint one of the procedure's own, without the procedure's name
 */
public record Arrival(String endpoint, Origin origin, SipRequest request) {}
