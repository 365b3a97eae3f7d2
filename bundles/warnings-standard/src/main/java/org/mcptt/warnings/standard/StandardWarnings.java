package org.mcptt.warnings.standard;

import java.util.Map;
import java.util.Optional;
import org.mcptt.api.warning.Reason;
import org.mcptt.api.warning.Warning;
import org.mcptt.api.warning.WarningCatalogue;
import org.osgi.service.component.annotations.Component;

/** Table 4.4.2-2 of TS 24.379, with the status that each procedure gives. */
@Component(property = "mcptt.never-blocks:Boolean=true")
public final class StandardWarnings implements WarningCatalogue {
    private static final Map<Reason, Warning> TABLE = Map.ofEntries(
            row(Reason.NOT_ALLOWED_BY_GROUP_DEFINITION, 403, 100, "function not allowed due to group definition"),
            row(Reason.NOT_ALLOWED_BY_ACCESS_POLICY, 403, 100, "function not allowed due to access policy"),
            row(Reason.NOT_ALLOWED_BY_LOCAL_POLICY, 403, 100, "function not allowed due to local policy"),
            row(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION, 403, 100, "function not allowed due to user authorisation"),
            row(Reason.SERVICE_AUTHORISATION_FAILED, 403, 101, "service authorisation failed"),
            row(Reason.TOO_MANY_AFFILIATIONS, 486, 102, "too many simultaneous affiliations"),
            row(Reason.TOO_MANY_GROUP_CALLS, 486, 103, "maximum simultaneous MCPTT group calls reached"),
            row(Reason.ISFOCUS_NOT_ASSIGNED, 403, 104, "isfocus not assigned"),
            row(Reason.SUBSCRIPTION_IN_BROADCAST, 480, 105, "subscription not allowed in a broadcast group call"),
            row(Reason.MAY_NOT_JOIN_CHAT_GROUP, 403, 106, "user not authorised to join chat group"),
            row(Reason.MAY_NOT_MAKE_PRIVATE_CALLS, 403, 107, "user not authorised to make private calls"),
            row(Reason.MAY_NOT_MAKE_CHAT_CALLS, 403, 108, "user not authorised to make chat group calls"),
            row(Reason.MAY_NOT_MAKE_PREARRANGED_CALLS, 403, 109, "user not authorised to make prearranged group calls"),
            row(Reason.INVITATION_DECLINED, 480, 110, "user declined the call invitation"),
            row(
                    Reason.PROCEEDED_WITHOUT_REQUIRED_MEMBERS,
                    200,
                    111,
                    "group call proceeded without all required group members"),
            row(
                    Reason.ABANDONED_WITHOUT_REQUIRED_MEMBERS,
                    480,
                    112,
                    "group call abandoned due to required group members not part of the group session"),
            row(Reason.NO_GROUP_DOCUMENT, 404, 113, "group document does not exist"),
            row(Reason.GROUP_DOCUMENT_UNAVAILABLE, 404, 114, "unable to retrieve group document"),
            row(Reason.GROUP_DISABLED, 403, 115, "group is disabled"),
            row(Reason.NOT_A_MEMBER, 403, 116, "user is not part of the MCPTT group"),
            row(
                    Reason.GROUP_IS_PREARRANGED,
                    404,
                    117,
                    "the group identity indicated in the request is a prearranged group"),
            row(Reason.GROUP_IS_CHAT, 404, 118, "the group identity indicated in the request is a chat group"),
            row(Reason.MAY_NOT_INITIATE_CALL, 403, 119, "user is not authorised to initiate the group call"),
            row(Reason.NOT_AFFILIATED, 403, 120, "user is not affiliated to this group"),
            row(Reason.MAY_NOT_JOIN_CALL, 403, 121, "user is not authorised to join the group call"),
            row(Reason.TOO_MANY_PARTICIPANTS, 486, 122, "too many participants"),
            row(Reason.SESSION_ALREADY_EXISTS, 200, 123, "MCPTT session already exists"),
            row(Reason.TOO_MANY_PRIVATE_CALLS, 486, 124, "maximum number of private calls reached"),
            row(
                    Reason.MAY_NOT_COMMENCE_AUTOMATICALLY,
                    403,
                    125,
                    "user not authorised to make private call with automatic commencement"),
            row(
                    Reason.MAY_NOT_COMMENCE_MANUALLY,
                    403,
                    126,
                    "user not authorised to make private call with manual commencement"),
            row(Reason.MAY_NOT_BE_CALLED_PRIVATELY, 403, 127, "user not authorised to be called in private call"),
            row(Reason.ISFOCUS_ALREADY_ASSIGNED, 403, 128, "isfocus already assigned"),
            row(
                    Reason.EMERGENCY_CALL_REFUSED_ALERT_SENT,
                    403,
                    129,
                    "group not authorised for emergency group call, authorised for emergency alert"),
            row(
                    Reason.EMERGENCY_CALL_AND_ALERT_REFUSED,
                    403,
                    130,
                    "group not authorised for emergency group call, not authorised for emergency alert"),
            row(Reason.EMERGENCY_CALL_REFUSED, 403, 131, "group not authorised for emergency group call"),
            row(
                    Reason.EMERGENCY_ALERT_REFUSED,
                    200,
                    132,
                    "emergency group call authorised, emergency alert not authorised"),
            row(Reason.EMERGENCY_KEPT, 403, 133, "in-progress emergency group state not cancelled"),
            row(
                    Reason.EMERGENCY_KEPT_ALERT_CANCELLED,
                    403,
                    134,
                    "in-progress emergency group state not cancelled, emergency alert cancelled"),
            row(
                    Reason.EMERGENCY_KEPT_ALERT_SENT,
                    403,
                    135,
                    "in-progress emergency group state not cancelled, but emergency alert sent"),
            row(Reason.KEY_MESSAGE_NOT_AUTHENTIC, 488, 136, "authentication of the MIKEY-SAKKE I_MESSAGE failed"),
            row(Reason.NO_SUCH_CALL, 404, 137, "the indicated group call does not exist"),
            row(Reason.MAY_NOT_SUBSCRIBE, 403, 138, "subscription of conference events not allowed"),
            row(Reason.USER_UNKNOWN, 404, 141, "user unknown to the participating function"),
            row(Reason.NO_CONTROLLING_FUNCTION, 404, 142, "unable to determine the controlling function"),
            row(Reason.MAY_NOT_FORCE_AUTO_ANSWER, 403, 143, "not authorised to force auto answer"),
            row(Reason.MAY_NOT_CALL_THIS_USER, 403, 144, "user not authorised to call this particular user"),
            row(Reason.CALLED_PARTY_UNKNOWN, 403, 145, "unable to determine called party"),
            row(
                    Reason.NO_SERVICE_SETTINGS,
                    480,
                    146,
                    "T-PF unable to determine the service settings for the called user"),
            row(Reason.GROUP_IS_REGROUPED, 403, 148, "group is regrouped"),
            row(Reason.INFO_REQUEST_PENDING, 200, 149, "SIP INFO request pending"),
            row(Reason.INVALID_COMBINATION, 403, 150, "invalid combinations of data received in MIME body"),
            row(
                    Reason.MAY_NOT_BE_CALLED_BY_THIS_USER,
                    403,
                    159,
                    "user not authorised to be called by this originating user"),
            row(Reason.TOO_MANY_SIGN_INS, 486, 164, "maximum number of service authorizations reached"),
            row(Reason.CALL_ON_PRECONFIGURED_GROUP, 403, 167, "call is not allowed on the preconfigured group"),
            row(Reason.ALERT_ON_PRECONFIGURED_GROUP, 403, 168, "alert is not allowed on the preconfigured group"));

    private static Map.Entry<Reason, Warning> row(Reason reason, int status, int code, String text) {
        return Map.entry(reason, new Warning(status, code, text));
    }

    @Override
    public Optional<Warning> find(Reason reason) {
        return Optional.ofNullable(TABLE.get(reason));
    }
}
