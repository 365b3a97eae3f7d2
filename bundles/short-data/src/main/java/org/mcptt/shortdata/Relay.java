package org.mcptt.shortdata;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.mcdata.DataInfo;
import org.mcptt.toolkit.mcdata.DataPayload;
import org.mcptt.toolkit.mcdata.DataSignalling;
import org.mcptt.toolkit.mcdata.DataTags;

/** Hands a message to the inbox of each recipient, and accepts it once they have all stored it. */
final class Relay {
    private Relay() {}

    static Optional<McpttId> soleEntryIn(SipRequest request) {
        return request.body()
                .find(ResourceList.class)
                .map(ResourceList::uris)
                .filter(uris -> uris.size() == 1)
                .map(uris -> new McpttId(uris.get(0)));
    }

    /** The binary parts go on unchanged. Who they are from is this server's word. */
    static Body bodyFor(
            McpttId recipient, McpttId sender, Optional<GroupId> group, RawPart signalling, Optional<RawPart> payload) {
        DataInfo info = DataInfo.EMPTY.with(DataInfo.REQUEST_URI, recipient).with(DataInfo.CALLING_USER, sender);
        DataInfo typed = payload.isEmpty()
                ? info
                : info.with(DataInfo.REQUEST_TYPE, group.isPresent() ? DataInfo.TO_GROUP : DataInfo.ONE_TO_ONE);
        return Body.of(
                        DataInfo.TYPE.partOf(group.map(id -> typed.with(DataInfo.CALLING_GROUP, id))
                                .orElse(typed)),
                        signalling)
                .with(payload);
    }

    static Inbox to(
            List<McpttId> recipients,
            McpttId sender,
            Optional<GroupId> group,
            Body parts,
            RequestId id,
            Inbox inbox,
            ProcedureStep step) {
        SipUri service = step.service(DataTags.SERVICE);
        RawPart signalling = DataSignalling.TYPE.partIn(parts).orElseThrow();
        for (McpttId recipient : recipients) {
            step.open(
                    SipRequest.of("MESSAGE", service)
                            .between(service, service)
                            .withBody(bodyFor(recipient, sender, group, signalling, DataPayload.TYPE.partIn(parts))),
                    Optional.of(id));
        }
        return inbox.awaiting(id, recipients.size());
    }

    /** A group's message is accepted though a member could not take it. */
    static Inbox answered(RequestId id, Event.Response event, Inbox inbox, ProcedureStep step) {
        int left = inbox.sending().getOrDefault(id, 1) - 1;
        SipResponse response = event.response();
        boolean toGroup = DataInfo.TYPE
                .in(event.request().body())
                .flatMap(info -> info.get(DataInfo.REQUEST_TYPE))
                .equals(Optional.of(DataInfo.TO_GROUP));
        if (left == 0) {
            step.respond(
                    id,
                    response.isSuccess() || toGroup
                            ? SipResponse.of(202)
                            : SipResponse.of(response.status())
                                    .with(response.headers().only("Warning", "Retry-After")));
        }
        return inbox.awaiting(id, left);
    }
}
