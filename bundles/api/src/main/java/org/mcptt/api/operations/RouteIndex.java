package org.mcptt.api.operations;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** A router that lists its routes. */
@ConsumerType
public interface RouteIndex {
    List<Entry> routes();

    /** A route, its endpoint, and where it is written. */
    record Entry(String id, String from, String source) {}
}
