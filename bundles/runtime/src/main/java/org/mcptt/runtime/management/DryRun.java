package org.mcptt.runtime.management;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.MediaPlane;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.operations.Explanation;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.cell.RecordingMedia;
import org.mcptt.runtime.cell.RecordingStep;
import org.mcptt.runtime.context.EventContext;
import org.mcptt.runtime.dispatch.Classifier;
import org.mcptt.runtime.dispatch.DrainFilter;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.mcptt.Warnings;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.FloorTerms;

/** Runs the INVITE that a user's radio would send through the real routes and functions, and drops every step. */
final class DryRun {
    /** The unspecified address, to which the relay would send nothing. */
    private static final LocalMedia PORTS = new LocalMedia("0.0.0.0", 9, 9, 1);

    private final McpttId user;
    private final Services services;
    private final List<Explanation.Asked> questions = new ArrayList<>();
    private final Cells cells;
    private final DrainFilter drain;

    DryRun(Cells cells, DrainFilter drain, McpttId user) {
        this.cells = cells;
        this.drain = drain;
        this.user = user;
        services = cells.environment.services();
    }

    Explanation call(GroupId group, Urgency urgency) {
        return follow(invitation(group, urgency), Origin.CORE);
    }

    private SipRequest invitation(GroupId group, Urgency urgency) {
        Optional<SignIn> client = new EventContext(cells.environment)
                .facts().clientsOf(user).stream()
                        .max(Comparator.comparing(
                                each -> each.interest().groups().contains(group)));
        SipUri identity = client.map(SignIn::identity)
                .orElseGet(() -> new PublicIdentity(user.uri()))
                .sipUri();
        SipUri service = cells.environment.settings().get().identity(ServiceIdentity.PARTICIPATING);
        McpttInfo info = McpttInfo.EMPTY
                .with(
                        McpttInfo.Field.SESSION_TYPE,
                        services.directory
                                .require()
                                .group(group)
                                .document()
                                .map(Group::type)
                                .orElse(SessionType.PREARRANGED))
                .with(McpttInfo.Field.REQUEST_URI, group)
                .indicating(urgency);
        return SipRequest.of("INVITE", service)
                .between(identity, service)
                .with("Contact", ServiceTags.contact(identity))
                .with(ServiceTags.ACCEPT_CONTACT)
                .with("P-Asserted-Service", ServiceTags.ICSI)
                .withBody(Body.of(
                        Descriptions.offer(
                                PORTS,
                                new VoiceFormat(96, false, false),
                                new FloorTerms(false, Optional.empty(), false, false, Optional.empty())),
                        client.map(own -> info.with(McpttInfo.Field.CLIENT_ID, own.client()))
                                .orElse(info)));
    }

    private Explanation follow(SipRequest given, Origin origin) {
        SipRequest request = given.with("Call-ID", "explain").with("CSeq", "1 INVITE");
        DryStep step = new DryStep();
        Optional<Key> key = Optional.empty();
        try {
            drain.check(request);
            Key to = new Classifier(services).keyOf(request, origin, Optional.empty(), step);
            key = Optional.of(to);
            services.procedures
                    .require(to.procedure())
                    .handle(
                            to.id(),
                            cells.stateAnywhere(to).orElse(null),
                            new Event.InitialRequest(
                                    new RequestId(new LegId(Tokens.next()), 1), step.kind, request, origin),
                            step);
        } catch (Refusal refusal) {
            step.refusal = Optional.of(refusal.toResponse(step));
        }
        Optional<String> temporary = step.refusal
                .flatMap(refusal -> refusal.body().find(McpttInfo.class))
                .flatMap(info -> info.get(McpttInfo.Field.ASSOCIATED_GROUP_ID));
        if (temporary.isPresent()) {
            return success("The group is patched, so the call would be put through to " + temporary.get() + '.');
        }
        if (step.refusal.isPresent()) {
            return new Explanation(
                    false,
                    (step.refusal.get().status() + " "
                                    + Warnings.textOf(step.refusal.get()).orElse(""))
                            .strip(),
                    step.because(key).orElse(""),
                    questions);
        }
        if (origin == Origin.LOCAL) {
            return success(
                    step.invitations.isEmpty()
                            ? "The radio would be in the call at once."
                            : "The call would go through once a member answers; " + step.invitations.size()
                                    + " would be invited.");
        }
        SipRequest onward = step.invitations.get(0);
        return cells.environment.settings().get().addressedBy(onward.uri()).isPresent()
                ? follow(onward, Origin.LOCAL)
                : success("This server would pass the call to " + onward.uri() + ", which decides.");
    }

    private Explanation success(String outcome) {
        return new Explanation(true, outcome, "", questions);
    }

    /** A step that is never applied, and takes no ports. */
    private final class DryStep extends RecordingStep {
        final List<SipRequest> invitations = new ArrayList<>();
        Optional<SipResponse> refusal = Optional.empty();

        DryStep() {
            super(cells, cells.detached(Key.ofUser(user)));
        }

        @Override
        protected Decision decide(Question question) {
            Decision decision = super.decide(question);
            Explanation.Asked asked =
                    new Explanation.Asked(question.permission(), decision.allowed(), decision.because());
            if (question.user().equals(user)
                    && question.permission() != Permission.SEE_PRIVATE_IDENTITIES
                    && !questions.contains(asked)) {
                questions.add(asked);
            }
            return decision;
        }

        @Override
        public void respond(RequestId request, SipResponse response) {
            refusal = Optional.of(response).filter(given -> given.status() >= 300);
        }

        @Override
        public void open(LegId leg, SipRequest request, Optional<RequestId> cause) {
            if (request.is("INVITE")) {
                invitations.add(request);
            }
        }

        @Override
        public MediaPlane media() {
            return new RecordingMedia(services.relay.require(), new ArrayList<>(), new HashSet<>()) {
                @Override
                public Optional<LocalMedia> open(LegId leg, SessionIdentity call, Optional<InetAddress> peer) {
                    return Optional.of(PORTS);
                }
            };
        }
    }
}
