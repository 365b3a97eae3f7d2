package org.mcptt.controlling.group;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.state.GroupCall;

/**
 * An urgent call follows its members into a patch, and out of it again. The group that takes it on starts a call with no
 * caller, to which the reconciler invites everyone.
 */
final class Handover {
    private static final int PAYLOAD_TYPE = 96;

    private final OwnedGroup group;
    private final Step step;

    Handover(OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
    }

    /** Whether this constituent has an urgent call of its own, which its patch has yet to take over. */
    boolean isDue() {
        PatchLinks links = new PatchLinks(group, step);
        return group.call()
                        .filter(call -> call.urgency() != Urgency.NORMAL && !call.isDeserted())
                        .isPresent()
                && links.temporaryGroup().isPresent()
                && !links.isInPatchCall();
    }

    void takeOverFromConstituent() {
        Group document = group.document();
        if (document.isTemporary()) {
            group.emergency.users().stream().findFirst().ifPresent(user -> start(document, user));
        }
    }

    /** Only where there is a user in distress to talk to. */
    void takeBackFromPatch() {
        Group document = group.document();
        if (document.regroupedInto().isEmpty()) {
            group.emergency.users().stream()
                    .filter(user -> document.member(user).isPresent())
                    .findFirst()
                    .ifPresent(user -> start(document, user));
        }
    }

    private void start(Group document, McpttId user) {
        if (group.call().isEmpty() && document.usable() && !document.disabled()) {
            VoiceFormat format = new VoiceFormat(PAYLOAD_TYPE, true, document.protectsMedia());
            Call call = group.startCall(
                    document.type(),
                    Optional.empty(),
                    new GroupCall.Initiator(user, user, format, List.of(), false, Headers.NONE));
            call.awaitFirstParticipant(step.settings().invitationTime());
            call.applyUrgency();
        }
    }
}
