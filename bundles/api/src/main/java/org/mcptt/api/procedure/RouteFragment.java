package org.mcptt.api.procedure;

import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Camel routes that a bundle brings, registered as a service. A request of one of its methods is sent to
 * {@code direct:<name>} before the operator's routes see it, and goes on to those unless it reaches an endpoint. A route in
 * the operator's files replaces the fragment's route that starts from the same address.
 */
@ConsumerType
public interface RouteFragment {
    String name();

    Set<String> methods();

    /** The text of a {@code <routes>} element. */
    String xml();
}
