package org.mcptt.shortdata;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.NamedReason;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.Right;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.toolkit.focus.GroupDocuments;
import org.mcptt.toolkit.mcdata.DataInfo;
import org.mcptt.toolkit.mcdata.DataPayload;

/** A user sends a message to one user or to a group (TS 24.282 clauses 9.2.2.3.1 and 9.2.2.4.2). */
record Origination(McpttId sender, SipRequest request, DataSettings limits, ProcedureStep step) {
    Inbox send(RequestId id, Inbox inbox) {
        Body body = request.body();
        DataInfo info = DataInfo.TYPE.in(body).orElseThrow(() -> step.refusal(Reasons.BODIES_MISSING));
        int bytes = DataPayload.TYPE
                .in(body)
                .orElseThrow(() -> step.refusal(Reasons.BODIES_MISSING))
                .dataBytes();
        require(step.permits(Rights.TRANSMIT, Right.Claim.of(sender)), Reasons.MAY_NOT_TRANSMIT);
        require(bytes <= limits.signalling(), Reasons.TOO_LARGE);

        String type = info.get(DataInfo.REQUEST_TYPE).orElse("");
        if (type.equals(DataInfo.ONE_TO_ONE)) {
            return Relay.to(List.of(target(bytes)), sender, Optional.empty(), body, id, inbox, step);
        }
        if (!type.equals(DataInfo.TO_GROUP)) {
            throw new MalformedException("<request-type> must be " + DataInfo.ONE_TO_ONE + " or " + DataInfo.TO_GROUP);
        }
        GroupId group = new GroupId(info.get(DataInfo.REQUEST_URI)
                .orElseThrow(() -> new MalformedException("the mcdata-info body names no group")));
        return Relay.to(members(group, bytes), sender, Optional.of(group), body, id, inbox, step);
    }

    private McpttId target(int bytes) {
        Map<String, String> profile = step.directory()
                .profile(sender)
                .document()
                .map(UserProfile::otherElements)
                .orElse(Map.of());
        require(isWithin(bytes, profile.get("MaxData1To1")), Reasons.TOO_LARGE_FOR_USER);
        McpttId target = Relay.soleEntryIn(request).orElseThrow(() -> step.refusal(Reasons.TARGET_UNKNOWN));
        require(step.permits(Rights.SEND_TO_USER, Right.Claim.towards(sender, target)), Reasons.MAY_NOT_SEND_TO_USER);
        require(bytes <= limits.oneToOne(), Reasons.TOO_LARGE_FOR_ONE_TO_ONE);
        return target;
    }

    private List<McpttId> members(GroupId id, int bytes) {
        Lookup<Group> lookup = step.directory().group(id);
        require(!lookup.isMissing(), Reasons.NO_SUCH_GROUP);
        Group group = GroupDocuments.required(lookup, step);
        Set<McpttId> affiliated = Audience.of(group, step).keySet();
        Map<String, String> settings = group.otherElements();
        require(!group.disabled(), Reasons.GROUP_DISABLED);
        require(group.usable(), Reasons.PRECONFIGURED_GROUP);
        require(group.member(sender).isPresent() || affiliated.contains(sender), Reasons.NOT_A_MEMBER);
        require(
                !settings.getOrDefault("mcdata-allow-short-data-service", "").matches("(?i)false|0"),
                Reasons.NOT_ALLOWED_IN_GROUP);
        require(group.regroupedInto().isEmpty(), Reasons.REGROUPED);
        require(step.permits(Rights.SEND_TO_GROUP, Right.Claim.in(sender, group)), Reasons.MAY_NOT_TRANSMIT_IN_GROUP);
        require(
                isWithin(bytes, settings.get(sender + " mcdata-max-data-in-single-request")),
                Reasons.TOO_LARGE_FOR_MEMBER);
        require(isWithin(bytes, settings.get("mcdata-on-network-max-data-size-for-SDS")), Reasons.TOO_LARGE_FOR_GROUP);
        require(affiliated.contains(sender), Reasons.NOT_AFFILIATED);
        require(affiliated.size() > 1, Reasons.NOBODY_AFFILIATED);
        return affiliated.stream().filter(member -> !member.equals(sender)).toList();
    }

    private static boolean isWithin(int bytes, @Nullable String limit) {
        if (limit != null && !limit.matches("\\d{0,18}")) {
            throw new Refusal(500, "a document gives a size limit that is no number");
        }
        return limit == null || limit.isEmpty() || bytes <= Long.parseLong(limit);
    }

    private void require(boolean holds, NamedReason otherwise) {
        if (!holds) {
            throw step.refusal(otherwise);
        }
    }
}
