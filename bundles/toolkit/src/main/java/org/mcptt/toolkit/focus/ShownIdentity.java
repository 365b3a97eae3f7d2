package org.mcptt.toolkit.focus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.UUID;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Roster;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.Speech;

/** How a participant appears to others (TS 24.379 clause 6.3.3.4). */
public final class ShownIdentity {
    private ShownIdentity() {}

    /** The ID under which others see a user. */
    public static McpttId shownAs(McpttId user, SipMessage fromUser, Step step) {
        return ServiceTags.asksForPrivacy(fromUser)
                ? new McpttId("sip:anonymous-" + step.newToken() + "@anonymous.invalid")
                : user;
    }

    /** The functional alias in a message. One who is anonymous has none, since it would give them away. */
    public static Optional<String> aliasIn(SipMessage fromUser) {
        return fromUser.body()
                .find(McpttInfo.class)
                .filter(info -> !ServiceTags.asksForPrivacy(fromUser))
                .flatMap(info -> info.get(McpttInfo.Field.FUNCTIONAL_ALIAS));
    }

    public static Roster.Entry entryFor(CallLeg leg) {
        boolean listening = leg.theirs()
                .flatMap(Speech::in)
                .filter(speech -> speech.peer().listening())
                .isPresent();
        return new Roster.Entry(
                leg.shownAs(),
                "urn:uuid:" + UUID.nameUUIDFromBytes(leg.id().tag().getBytes(UTF_8)),
                listening ? "connected" : "on-hold",
                leg.alias());
    }
}
