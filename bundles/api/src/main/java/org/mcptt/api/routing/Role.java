package org.mcptt.api.routing;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The functions of an MCPTT server. */
public enum Role {
    PARTICIPATING,
    CONTROLLING,
    /** The controlling function of private calls. */
    PRIVATE_CALL,
    NON_CONTROLLING,
    /** No function, but a procedure that a bundle has registered under a name of its own. */
    PROCEDURE;

    private final String procedure = name().toLowerCase(Locale.ROOT).replace('_', '-');

    public static List<Role> ofFunctions() {
        return Arrays.stream(values()).filter(role -> role != PROCEDURE).toList();
    }

    /** The name under which the function is registered as a procedure, and is known to the routes. */
    public String procedure() {
        return procedure;
    }
}
