package org.mcptt.controlling.group;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Attendance;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.emergency.NoticeField;

/**
 * The other groups of a group's patch: a temporary group's constituents, or a constituent's temporary group. Each holds
 * the patch's emergencies as its own and tells its own members, so the groups tell each other as they would a client.
 */
public final class PatchLinks {
    private final OwnedGroup group;
    private final Step step;

    public PatchLinks(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
    }

    /** The plain document, since a temporary group's merged members are not needed here. */
    private Optional<Group> document() {
        return step.directory().group(group.id).document();
    }

    public Optional<GroupId> temporaryGroup() {
        return document()
                .flatMap(Group::regroupedInto)
                .filter(temporary ->
                        step.settings().owner(temporary).map(Partner::mutualAid).orElse(true));
    }

    /** The temporary group of the patch, which may be this group. */
    Optional<GroupId> patch() {
        return temporaryGroup().or(() -> document().filter(Group::isTemporary).map(Group::id));
    }

    public Stream<GroupId> constituents() {
        return document().stream().flatMap(found -> Trunks.patchable(found, step));
    }

    /** The users with an alert in a constituent on this server. */
    public Stream<McpttId> alertingInConstituents() {
        return constituents()
                .flatMap(constituent -> step.stateOf(Role.CONTROLLING, constituent.uri()).stream())
                .flatMap(state -> ((GroupState) state).emergency().alerts().keySet().stream())
                .distinct();
    }

    /** Whether the non-controlling function has the group in its patch's call. */
    boolean isInPatchCall() {
        return temporaryGroup().isPresent()
                && step.stateOf(Role.NON_CONTROLLING, group.id.uri())
                        .flatMap(state -> ((ConstituentState) state).call())
                        .isPresent();
    }

    Stream<Endpoint> all() {
        return Stream.concat(temporaryGroup().stream(), constituents()).map(Endpoint::standingFor);
    }

    /**
     * The members to whom the non-controlling function may have a request on its way, which this function cannot
     * follow.
     */
    Stream<Endpoint> membersNotSettledInPatchCall() {
        if (temporaryGroup().isEmpty()) {
            return Stream.empty();
        }
        Map<Endpoint, Attendance> attending = step.stateOf(Role.NON_CONTROLLING, group.id.uri())
                .flatMap(state -> ((ConstituentState) state).confirmations())
                .orElse(Confirmations.NONE)
                .attending();
        return group.members().filter(client -> {
            Attendance known = attending.getOrDefault(client, Attendance.NONE);
            return known.confirmed().isEmpty() || !known.open().isEmpty();
        });
    }

    /** The function that takes a notice for a linked group. Nothing for a client. */
    Optional<SipUri> functionOf(Endpoint recipient) {
        Predicate<GroupId> named = id -> Endpoint.standingFor(id).equals(recipient);
        return temporaryGroup()
                .filter(named)
                .map(temporary -> step.settings()
                        .target(ServiceIdentity.CONTROLLING, step.settings().owner(temporary)))
                .or(() -> constituents()
                        .filter(named)
                        .findFirst()
                        .map(constituent -> Trunks.functionOf(constituent, step)));
    }

    /** Takes a linked group's notice. Its own function has decided whether the user may, who can be of any system. */
    public void receive(RequestId id, SipRequest message) {
        McpttInfo info = McpttInfo.of(message);
        GroupId sender = info.callingGroup();
        Endpoint link = Endpoint.standingFor(sender);
        group.document();
        if (sender.equals(group.id) && NoticeField.handsOverCall(message)) {
            new Handover(group, step).takeBackFromPatch();
            step.respond(id, SipResponse.of(200));
            return;
        }
        if (all().noneMatch(link::equals)) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_GROUP_DEFINITION);
        }
        takeCancellations(message, link);
        takeDeclarations(message, link);
        if (NoticeField.handsOverCall(message)) {
            new Handover(group, step).takeOverFromConstituent();
        }
        step.respond(id, SipResponse.of(200));
    }

    private void takeCancellations(SipRequest message, Endpoint link) {
        GroupEmergency emergency = new GroupEmergency(group, step);
        boolean fromAbove = temporaryGroup().isPresent();
        McpttInfo info = McpttInfo.of(message);
        for (Declaration ended : NoticeField.isIn(message) ? NoticeField.endedIn(message) : endedBy(info)) {
            emergency
                    .standing(ended.kind(), ended.user())
                    .filter(held -> !held.since().isAfter(ended.since()))
                    .ifPresent(held -> {
                        emergency.end(ended, info.callingUser());
                        if (ended.isAlert() && !ended.user().equals(info.callingUser())) {
                            group.awareness.exposeOwnClients(ended);
                        }
                    });
            if (emergency.standing(ended.kind(), ended.user()).isEmpty()) {
                if (fromAbove && !ended.isAlert() && emergency.isNews(ended)) {
                    // The patch's call may have told the members of it, just before a crash.
                    emergency.endUnseen(ended, info.callingUser());
                }
                group.awareness.clear(link, ended.subject());
            }
        }
    }

    private void takeDeclarations(SipRequest message, Endpoint link) {
        GroupEmergency emergency = new GroupEmergency(group, step);
        boolean fromAbove = temporaryGroup().isPresent();
        McpttInfo info = McpttInfo.of(message);
        for (Declaration declared :
                NoticeField.isIn(message) ? NoticeField.standingIn(message) : declaredBy(info, emergency)) {
            if (emergency.isNews(declared)) {
                if (declared.isAlert()) {
                    emergency.raise(declared, message.body().find(LocationInfo.Report.class));
                } else {
                    emergency.declare(declared, !fromAbove);
                }
            }
            group.awareness.confirm(link, declared);
        }
    }

    private Set<Declaration> endedBy(McpttInfo info) {
        McpttId alerting = info.get(Field.ORIGINATED_BY).map(McpttId::new).orElseGet(info::callingUser);
        return Immutable.setOf(group.emergency.standing().stream()
                .filter(each -> info.is(each.kind().indication(), false)
                        && (!each.isAlert() || each.user().equals(alerting)))
                .toList());
    }

    /**
     * The urgency in the notice of an alert is not taken as a declaration, because its sender would not tell us when it
     * ends.
     */
    private static Set<Declaration> declaredBy(McpttInfo info, GroupEmergency emergency) {
        if (info.is(Field.ALERT, true)) {
            return Set.of(emergency.newDeclaration(Declaration.Kind.ALERT, info.callingUser()));
        }
        if (info.urgency() == Urgency.NORMAL) {
            return Set.of();
        }
        Declaration.Kind kind = Declaration.Kind.of(info.urgency());
        return Set.of(emergency
                .standing(kind, info.callingUser())
                .orElseGet(() -> emergency.newDeclaration(kind, info.callingUser())));
    }
}
