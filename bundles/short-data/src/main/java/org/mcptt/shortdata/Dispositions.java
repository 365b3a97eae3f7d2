package org.mcptt.shortdata;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.mcdata.DataSignalling;

/** A recipient's radio says what became of a message (TS 24.282 clauses 12.2.2.1 and 12.2.3). */
record Dispositions(McpttId user, Duration tdp1, ProcedureStep step) {
    Inbox take(RequestId id, SipRequest request, DataSignalling notification, Inbox inbox) {
        McpttId firstSender = Relay.soleEntryIn(request).orElseThrow(() -> step.refusal(Reasons.CALLED_PARTY_UNKNOWN));
        Inbox.Held message = inbox.named(firstSender + " " + notification.message())
                .filter(held -> held.says().conversation().equals(notification.conversation()))
                .orElseThrow(() -> step.refusal(Reasons.NO_SUCH_MESSAGE));
        if (message.group()
                .flatMap(group -> step.directory().group(group).document())
                .filter(group -> !group.isTemporary() && group.member(user).isEmpty())
                .isPresent()) {
            throw step.refusal(Reasons.NOT_A_MEMBER);
        }
        if (notification.disposition() == DataSignalling.UNDELIVERED) {
            step.respond(id, SipResponse.of(202));
            return inbox.replacing(
                    message,
                    message.sentAgainAt(message.payload().map(kept -> step.now().plus(tdp1)), Set.of()));
        }
        Inbox next = message.says().isSettledBy(notification.disposition())
                ? inbox.replacing(message, message.withoutPayload())
                : inbox;
        Body signalling = Body.EMPTY.with(DataSignalling.TYPE.partIn(request.body()));
        return Relay.to(List.of(firstSender), user, message.group(), signalling, id, next, step);
    }
}
