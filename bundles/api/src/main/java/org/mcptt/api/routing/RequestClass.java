package org.mcptt.api.routing;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The kinds of initial request, each with the function that takes it and its name in the routes. */
public enum RequestClass {
    REGISTER(Role.PARTICIPATING, "REGISTER", "register"),
    SETTINGS_PUBLISH(Role.PARTICIPATING, "PUBLISH", "settings-publish"),
    AFFILIATION_PUBLISH(Role.PARTICIPATING, "PUBLISH", "affiliation-publish"),
    AFFILIATION_SUBSCRIBE(Role.PARTICIPATING, "SUBSCRIBE", "affiliation-subscribe"),
    ORIGINATING_INVITE(Role.PARTICIPATING, "INVITE", "originating-invite"),
    TERMINATING_INVITE(Role.PARTICIPATING, "INVITE", "terminating-invite"),
    CONFERENCE_SUBSCRIBE(Role.PARTICIPATING, "SUBSCRIBE", "conference-subscribe"),
    PRE_ESTABLISHED_INVITE(Role.PARTICIPATING, "INVITE", "pre-established-invite"),
    REFER(Role.PARTICIPATING, "REFER", "refer"),
    EMERGENCY_MESSAGE(Role.PARTICIPATING, "MESSAGE", "emergency-message"),
    TERMINATING_MESSAGE(Role.PARTICIPATING, "MESSAGE", "terminating-message"),
    LOCATION_MESSAGE(Role.PARTICIPATING, "MESSAGE", "location-message"),
    MBMS_MESSAGE(Role.PARTICIPATING, "MESSAGE", "mbms-message"),
    GROUP_EMERGENCY_MESSAGE(Role.CONTROLLING, "MESSAGE", "emergency-message"),
    CONSTITUENT_INVITE(Role.NON_CONTROLLING, "INVITE", "invite"),
    CONSTITUENT_CONFERENCE_SUBSCRIBE(Role.NON_CONTROLLING, "SUBSCRIBE", "conference-subscribe"),
    CONSTITUENT_EMERGENCY_MESSAGE(Role.NON_CONTROLLING, "MESSAGE", "emergency-message"),
    PRIVATE_INVITE(Role.PRIVATE_CALL, "INVITE", "invite"),
    GROUP_INVITE(Role.CONTROLLING, "INVITE", "group-invite"),
    GROUP_CONFERENCE_SUBSCRIBE(Role.CONTROLLING, "SUBSCRIBE", "conference-subscribe"),
    GROUP_AFFILIATION_PUBLISH(Role.CONTROLLING, "PUBLISH", "affiliation-publish"),
    SETTINGS_SUBSCRIBE(Role.PARTICIPATING, "SUBSCRIBE", "settings-subscribe"),
    /** Any request for a procedure that a bundle has registered. Its method and path are that procedure's to give. */
    FOR_PROCEDURE(Role.PROCEDURE, "", "");

    private static final Map<String, RequestClass> BY_PATH =
            ofFunctions().stream().collect(Collectors.toUnmodifiableMap(RequestClass::path, kind -> kind));

    private final Role role;
    private final String method;
    private final String procedure;

    RequestClass(Role role, String method, String procedure) {
        this.role = role;
        this.method = method;
        this.procedure = procedure;
    }

    public static List<RequestClass> ofFunctions() {
        return Arrays.stream(values()).filter(kind -> kind != FOR_PROCEDURE).toList();
    }

    /** The kind that has this {@link #path}, or else {@link #FOR_PROCEDURE}. */
    public static RequestClass at(String path) {
        return BY_PATH.getOrDefault(path, FOR_PROCEDURE);
    }

    public Role role() {
        return role;
    }

    public String method() {
        return method;
    }

    /** What follows {@code mcptt:} in a route's endpoint. */
    public String path() {
        return role.procedure() + '/' + procedure;
    }
}
