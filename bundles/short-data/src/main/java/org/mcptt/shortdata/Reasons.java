package org.mcptt.shortdata;

import org.mcptt.api.procedure.NamedReason;

/** The warnings of TS 24.282 table 4.9.2-2, whose codes are not those of MCPTT. */
final class Reasons {
    static final NamedReason NOT_A_MEMBER =
            new NamedReason("short-data.not-a-member", 403, 116, "user is not part of the MCData group");
    static final NamedReason GROUP_DISABLED =
            new NamedReason("short-data.group-disabled", 403, 115, "group is disabled");
    static final NamedReason NOT_AFFILIATED =
            new NamedReason("short-data.not-affiliated", 403, 120, "user is not affiliated to this group");
    static final NamedReason USER_UNKNOWN =
            new NamedReason("short-data.user-unknown", 404, 141, "user unknown to the participating function");
    static final NamedReason CALLED_PARTY_UNKNOWN =
            new NamedReason("short-data.called-party-unknown", 403, 145, "unable to determine called party");
    static final NamedReason REGROUPED = new NamedReason("short-data.regrouped", 403, 148, "group is regrouped");
    static final NamedReason NO_SUCH_GROUP = new NamedReason(
            "short-data.no-such-group", 404, 163, "the group identity indicated in the request does not exist");
    static final NamedReason PRECONFIGURED_GROUP = new NamedReason(
            "short-data.preconfigured-group", 403, 167, "call is not allowed on the preconfigured group");
    static final NamedReason NOBODY_AFFILIATED =
            new NamedReason("short-data.nobody-affiliated", 403, 198, "no users are affiliated to this group");
    static final NamedReason BODIES_MISSING =
            new NamedReason("short-data.bodies-missing", 403, 199, "expected MIME bodies not in the request");
    static final NamedReason MAY_NOT_TRANSMIT =
            new NamedReason("short-data.may-not-transmit", 403, 200, "user not authorised to transmit data");
    static final NamedReason MAY_NOT_TRANSMIT_IN_GROUP = new NamedReason(
            "short-data.may-not-transmit-in-group",
            403,
            201,
            "user not authorised to transmit data on this group identity");
    static final NamedReason TOO_LARGE_FOR_USER = new NamedReason(
            "short-data.too-large-for-user",
            403,
            202,
            "user not authorised for one-to-one MCData communications due to exceeding the maximum amount of data that can be sent in a single request");
    static final NamedReason TOO_LARGE = new NamedReason(
            "short-data.too-large", 403, 203, "message too large to send over signalling control plane");
    static final NamedReason TARGET_UNKNOWN = new NamedReason(
            "short-data.target-unknown", 403, 204, "unable to determine targeted user for one-to-one SDS");
    static final NamedReason NOT_ALLOWED_IN_GROUP = new NamedReason(
            "short-data.not-allowed-in-group", 403, 206, "short data service not allowed for this group");
    static final NamedReason TOO_LARGE_FOR_MEMBER = new NamedReason(
            "short-data.too-large-for-member",
            403,
            208,
            "user not authorised for MCData communications on this group identity due to exceeding the maximum amount of data that can be sent in a single request");
    static final NamedReason NO_SUCH_MESSAGE =
            new NamedReason("short-data.no-such-message", 403, 216, "unable to correlate the disposition notification");
    static final NamedReason TOO_LARGE_FOR_GROUP = new NamedReason(
            "short-data.too-large-for-group",
            403,
            217,
            "user not authorised for SDS communications on this group identity due to message size");
    static final NamedReason TOO_LARGE_FOR_ONE_TO_ONE = new NamedReason(
            "short-data.too-large-for-one-to-one",
            403,
            218,
            "user not authorised for one-to-one SDS communications due to message size");
    static final NamedReason MAY_NOT_SEND_TO_USER = new NamedReason(
            "short-data.may-not-send-to-user",
            403,
            229,
            "one-to-one MCData communication not authorised to the targeted user");
    static final NamedReason MAY_NOT_BE_SENT_TO = new NamedReason(
            "short-data.may-not-be-sent-to",
            403,
            230,
            "one-to-one MCData communication not authorised from this originating user");

    private Reasons() {}
}
