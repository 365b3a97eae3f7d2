package org.mcptt.api.operations;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A table that a bundle brings for operators. While it is registered as a service, the shell, the JSON API and the web
 * console show it to everyone who may view the server. The server sorts, searches and limits the rows, and merges those
 * of a cluster's members.
 */
@ConsumerType
public interface ConsoleView {
    /**
     * The name in commands and paths, which no other view may have: a lower-case letter, followed by up to 63 lower-case
     * letters, digits and hyphens. It is read once, when the view is registered.
     */
    String name();

    /** The heading of the table, as plain text. It is read once, when the view is registered. */
    String title();

    /**
     * Makes the rows for the keys that this server runs, usually from {@link Switchboard#slicesOf}. It must change
     * nothing, and is interrupted after three seconds. It is never called by two threads at once.
     *
     * <p>A row maps column names in camel case to values, and gives the columns in the order in which it iterates. Rows
     * are sorted by their first column, then by their second, and so on. Numbers, booleans and collections are kept as
     * such, an empty {@code Optional} is an empty cell, and any other value is shown as plain text.
     *
     * @param now the time of this reading, for columns such as an age
     */
    List<Map<String, Object>> rows(Switchboard switchboard, Instant now);
}
