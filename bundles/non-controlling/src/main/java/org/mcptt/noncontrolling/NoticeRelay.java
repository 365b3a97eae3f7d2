package org.mcptt.noncontrolling;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.focus.Participants;

/**
 * Hands a temporary group's emergency notices to the constituent's own controlling function, which holds the affiliations,
 * stores the emergency, and sees that each member is told.
 */
final class NoticeRelay {
    private final Constituent constituent;
    private final Step step;

    NoticeRelay(Constituent constituent, Step step) {
        this.constituent = constituent;
        this.step = step;
    }

    void pass(RequestId id, SipRequest message) {
        constituent.documentWithin(McpttInfo.of(message).callingGroup());
        step.open(
                onward(message, McpttInfo.of(message), step.settings().identity(ServiceIdentity.CONTROLLING)),
                Optional.of(id));
    }

    /** If an urgent call has ended because its patch is undone, the group's own function goes on with it. */
    void handBack(Branch ended) {
        boolean undone = step.directory()
                .group(constituent.id())
                .document()
                .filter(found -> found.regroupedInto().isEmpty())
                .isPresent();
        if (undone && ended.urgency() != Urgency.NORMAL) {
            McpttInfo info = McpttInfo.EMPTY
                    .with(McpttInfo.Field.REQUEST_URI, constituent.id())
                    .with(
                            McpttInfo.Field.CALLING_USER_ID,
                            ended.declarations.iterator().next().user())
                    .with(McpttInfo.Field.CALLING_GROUP_ID, constituent.id())
                    .indicating(ended.urgency());
            step.open(
                    Participants.request(
                                    "MESSAGE",
                                    ServiceIdentity.NON_CONTROLLING,
                                    step.settings().identity(ServiceIdentity.CONTROLLING),
                                    step)
                            .with(NoticeField.handingOverCall(NoticeField.of(ended.declarations, Set.of())))
                            .withBody(Body.of(info)),
                    Optional.empty());
        }
    }

    private SipRequest onward(SipRequest message, McpttInfo info, SipUri function) {
        return Participants.request("MESSAGE", ServiceIdentity.NON_CONTROLLING, function, step)
                .with(message.headers().only(NoticeField.NAME))
                .withBody(Body.of(info).with(message.body().find(LocationInfo.Report.class)));
    }

    /** A 404 says that this server has no controlling function. All that is left then is to tell each member once. */
    void answered(RequestId cause, SipRequest sent, SipResponse response) {
        if (response.status() == 404) {
            McpttInfo info = McpttInfo.of(sent);
            McpttInfo shown = info.with(McpttInfo.Field.CALLING_GROUP_ID, constituent.id())
                    .with(McpttInfo.Field.ASSOCIATED_GROUP_ID, info.callingGroup());
            constituent
                    .affiliated(constituent.documentWithin(info.callingGroup()))
                    .filter(member -> !member.user().equals(info.callingUser()))
                    .forEach(member -> step.open(
                            onward(
                                    sent,
                                    Constituent.addressed(shown, member),
                                    Participants.serving(member.user(), step)),
                            Optional.empty()));
            step.respond(cause, SipResponse.of(200));
        } else if (response.isFinal()) {
            step.respond(
                    cause,
                    SipResponse.of(response.status()).with(response.headers().only("Warning")));
        }
    }
}
