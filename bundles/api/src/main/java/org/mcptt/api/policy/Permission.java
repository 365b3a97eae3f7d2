package org.mcptt.api.policy;

/** What a user may be allowed to do. Releases add to this list: leave undecided what you do not know. */
public enum Permission {
    /** Asked with the profile. */
    SIGN_IN,
    /** Asked with the profile. A no is refused with 108. */
    MAKE_CHAT_CALL,
    /** Asked with the profile. A no is refused with 109. */
    MAKE_PREARRANGED_CALL,
    /** Asked with the profile, before an invitation goes to a radio. */
    RECEIVE_GROUP_CALL,
    /** Asked with the profile. */
    PRE_ESTABLISH_SESSION,
    /** Asked with the profile. A no is refused with 107. */
    MAKE_PRIVATE_CALL,
    /** Asked with the profile. A no is refused with 125. */
    COMMENCE_AUTOMATICALLY,
    /** Asked with the profile. A no is refused with 126. */
    COMMENCE_MANUALLY,
    /** Asked with the profile. A no is refused with 143. */
    FORCE_AUTO_ANSWER,
    /** Asked with the profile and the other user. A no is refused with 144. */
    CALL_THIS_USER,
    /** Asked with the profile. A no is refused with 127. */
    RECEIVE_PRIVATE_CALL,
    /** Asked with the group document, and again with the profile. Both must allow it. */
    MAKE_EMERGENCY_CALL,
    /** Asked with the group document, and again with the profile. Both must allow it. */
    MAKE_IMMINENT_PERIL_CALL,
    /** Asked with the profile, and for a group also with its document. Both must allow it. */
    RAISE_EMERGENCY_ALERT,
    /** Asked with the profile. A no is refused with 133 or 134. */
    CANCEL_GROUP_EMERGENCY,
    /** Asked with the profile. */
    CANCEL_IMMINENT_PERIL,
    /** Asked with the profile. A user's own alert needs no permission. */
    CANCEL_ALERT_OF_ANOTHER,
    /** Asked with the profile. */
    MAKE_EMERGENCY_PRIVATE_CALL,
    /** Asked with the profile. A no is refused with 133. */
    CANCEL_PRIVATE_EMERGENCY,
    /** Asked with the profile, and the alias as the other user. After a no, the user appears without it. */
    USE_FUNCTIONAL_ALIAS,
    /** Asked with the group document. */
    AFFILIATE,
    /** Asked with the group document. A no is refused with 119. */
    INITIATE_GROUP_CALL,
    /** Asked with the group document. A no is refused with 106 or 121. */
    JOIN_GROUP_CALL,
    /** Asked with the group document. A no is refused with 138. */
    SUBSCRIBE_TO_ROSTER,
    /** Asked with the group document: may the user see who is behind an anonymous ID? */
    SEE_PRIVATE_IDENTITIES,
    /** Asked with the caller, and a profile that lists its callers. A no is refused with 159. */
    BE_CALLED_BY_THIS_USER
}
