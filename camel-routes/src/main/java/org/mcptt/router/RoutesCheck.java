package org.mcptt.router;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.api.operations.RouteIndex;
import org.mcptt.toolkit.files.FileProblem;

/** Loads the route files as the server would. */
public final class RoutesCheck implements ConfigurationCheck {
    @Override
    public List<Finding> check(Map<String, ?> settings, Path documents) {
        try {
            List<RouteFile> files = CamelRouter.read(documents.resolve("routes"));
            if (files.isEmpty()) {
                return List.of(new Finding(Level.DETAIL, "no route files, so the shipped routes apply"));
            }
            try (RouteSet routes = RouteSet.load(files, List.of())) {
                return List.of(new Finding(
                        Level.DETAIL,
                        "routes "
                                + routes.entries().stream()
                                        .map(RouteIndex.Entry::id)
                                        .sorted()
                                        .toList()));
            }
        } catch (FileProblem problem) {
            return List.of(new Finding(Level.ERROR, problem.description()));
        }
    }
}
