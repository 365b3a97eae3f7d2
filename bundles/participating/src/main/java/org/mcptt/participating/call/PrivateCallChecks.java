package org.mcptt.participating.call;

import java.util.Optional;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.user.User;

/** Whether a served user may make a private call (TS 24.379 clause 11.1.1.3.1). */
final class PrivateCallChecks {
    private final User user;
    private final Step step;

    PrivateCallChecks(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    static Optional<AnswerMode> asked(SipRequest invite, String header) {
        return invite.headers().parsed(header).flatMap(mode -> AnswerMode.parse(mode.value()));
    }

    static boolean isForced(SipRequest invite) {
        return asked(invite, "Priv-Answer-Mode").equals(Optional.of(AnswerMode.AUTO));
    }

    static McpttId calleeOf(SipRequest invite) {
        return invite.body()
                .find(ResourceList.class)
                .map(ResourceList::uris)
                .filter(uris ->
                        uris.size() == 1 && SipUri.tryParseIdentity(uris.get(0)).isPresent())
                .map(uris -> new McpttId(uris.get(0)))
                .orElseThrow(() -> new Refusal(Reason.CALLED_PARTY_UNKNOWN));
    }

    /** Returns the callee. For a REFER, these are steps 4 to 6 of clause 11.1.1.3.1.2. */
    McpttId authorise(SipRequest invite, boolean emergency) {
        McpttId callee = calleeOf(invite);
        user.require(Permission.MAKE_PRIVATE_CALL, Reason.MAY_NOT_MAKE_PRIVATE_CALLS);
        asked(invite, "Answer-Mode").ifPresent(mode -> {
            if (mode == AnswerMode.AUTO) {
                user.require(Permission.COMMENCE_AUTOMATICALLY, Reason.MAY_NOT_COMMENCE_AUTOMATICALLY);
            } else {
                user.require(Permission.COMMENCE_MANUALLY, Reason.MAY_NOT_COMMENCE_MANUALLY);
            }
        });
        if (isForced(invite)) {
            user.require(Permission.FORCE_AUTO_ANSWER, Reason.MAY_NOT_FORCE_AUTO_ANSWER);
        }
        if (callee.equals(user.id)
                || !step.permits(Question.about(Permission.CALL_THIS_USER, user.profile(), callee))) {
            throw new Refusal(Reason.MAY_NOT_CALL_THIS_USER);
        }
        if (!emergency) {
            user.requireRoomForPrivateCallWith(callee);
        }
        return callee;
    }
}
