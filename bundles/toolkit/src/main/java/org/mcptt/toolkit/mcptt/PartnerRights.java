package org.mcptt.toolkit.mcptt;

import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Settings;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.warning.Reason;

/** What a partner system may ask of each function. It may speak only for its own users and groups. */
public record PartnerRights(Partner partner, Arrival arrival, Settings settings) {
    public boolean atParticipating() {
        return switch (arrival.endpoint()) {
            case "terminating-message" -> isOwnGroup(Field.CALLING_GROUP_ID);
            case "terminating-invite" ->
                info().sessionType().equals(Optional.of(SessionType.PRIVATE))
                        ? mayCallPrivately()
                        : isOwnGroup(Field.CALLING_GROUP_ID);
            default -> false;
        };
    }

    public boolean atControlling() {
        return switch (arrival.endpoint()) {
            case "group-invite" -> {
                refuseFocusUnless(false);
                yield isOwnUser();
            }
            case "affiliation-publish" -> isOwnUser();
            case "emergency-message" -> info().get(Field.CALLING_GROUP_ID).isPresent() ? isPatchedGroup() : isOwnUser();
            case "conference-subscribe" -> maySubscribe();
            default -> false;
        };
    }

    public boolean atPrivateCall() {
        return isOwnUser();
    }

    public boolean atNonControlling() {
        return switch (arrival.endpoint()) {
            case "invite" -> {
                refuseFocusUnless(partner.mutualAid());
                yield ServiceTags.isFocus(arrival.request()) ? isOwnGroup(Field.CALLING_GROUP_ID) : isOwnUser();
            }
            case "emergency-message" -> isPatchedGroup();
            case "conference-subscribe" -> maySubscribe();
            default -> false;
        };
    }

    private void refuseFocusUnless(boolean allowed) {
        if (!allowed && ServiceTags.isFocus(arrival.request())) {
            throw new Refusal(Reason.ISFOCUS_ALREADY_ASSIGNED);
        }
    }

    private McpttInfo info() {
        return arrival.request().body().find(McpttInfo.class).orElse(McpttInfo.EMPTY);
    }

    private boolean isOwnUser() {
        return info().get(Field.CALLING_USER_ID)
                .map(McpttId::new)
                .flatMap(settings::server)
                .equals(Optional.of(partner));
    }

    private boolean isOwnGroup(Field field) {
        return info().get(field).map(GroupId::new).flatMap(settings::owner).equals(Optional.of(partner));
    }

    private boolean isPatchedGroup() {
        return isOwnGroup(Field.CALLING_GROUP_ID) && partner.mutualAid();
    }

    private boolean mayCallPrivately() {
        return isOwnUser()
                || partner.controlsPrivateCalls()
                || info().callingUser().host().equals("anonymous.invalid");
    }

    /** A group's function may name its group as the calling user (TS 24.379 clause 10.1.3.4.1). */
    private boolean maySubscribe() {
        return info().get(Field.CALLING_GROUP_ID).isPresent()
                ? isOwnGroup(Field.CALLING_GROUP_ID)
                : isOwnUser() || isOwnGroup(Field.CALLING_USER_ID);
    }
}
