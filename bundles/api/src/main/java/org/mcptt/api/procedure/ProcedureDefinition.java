package org.mcptt.api.procedure;

import java.util.Map;
import java.util.Set;

/**
 * What the runtime needs to know of a procedure.
 *
 * @param name in lower case. Routes reach its endpoints as {@code mcptt:<name>/<endpoint>}
 * @param endpoints for each, the SIP method that it takes
 * @param services the user parts of its own public service identities, such as {@code mcdata}
 * @param follows the shared facts whose changes it is told of, for the key that they concern
 */
public record ProcedureDefinition<S>(
        String name,
        Scope scope,
        Slice<S> slice,
        Map<String, String> endpoints,
        Set<String> services,
        Set<Facts.Kind> follows) {
    /** What its keys are. */
    public enum Scope {
        USER,
        GROUP,
        CALL
    }

    public ProcedureDefinition {
        if (!name.matches("[a-z][a-z0-9-]{0,63}")) {
            throw new IllegalArgumentException("a procedure's name has lower-case letters, digits and hyphens");
        }
        endpoints = Map.copyOf(endpoints);
        services = Set.copyOf(services);
        follows = Set.copyOf(follows);
    }
}
