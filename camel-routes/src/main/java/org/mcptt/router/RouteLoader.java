package org.mcptt.router;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.FailedToCreateRouteException;
import org.apache.camel.LineNumberAware;
import org.apache.camel.StartupSummaryLevel;
import org.apache.camel.component.direct.DirectComponent;
import org.apache.camel.dsl.yaml.YamlRoutesBuilderLoader;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.DelayDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.ProcessorDefinitionHelper;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.RoutesDefinition;
import org.apache.camel.model.SendDefinition;
import org.apache.camel.model.ThrottleDefinition;
import org.apache.camel.support.ResourceHelper;
import org.apache.camel.xml.in.ModelParser;
import org.apache.camel.xml.io.XmlPullParserException;
import org.jspecify.annotations.Nullable;
import org.mcptt.toolkit.files.FileProblem;

/** Builds a Camel context from route files, and checks what Camel would only find out under traffic. */
final class RouteLoader {
    static final String ENTRY = "direct:initial-request";

    /** The forms in which the XML and YAML parsers report a line number. */
    private static final List<Pattern> LINES =
            List.of(Pattern.compile("@(\\d+):\\d+"), Pattern.compile("(?i)line:? (\\d+)"));

    private final DefaultCamelContext camel = new DefaultCamelContext(false);
    private final IdentityHashMap<RouteDefinition, RouteFile> origins = new IdentityHashMap<>();

    private RouteLoader() {}

    /** Returns a started context, or throws {@link FileProblem}. */
    static CamelContext load(List<RouteFile> files, List<Fragments.Fragment> fragments) {
        RouteLoader loader = new RouteLoader();
        try {
            loader.configure();
            files.forEach(loader::add);
            fragments.forEach(loader::add);
            loader.check();
            loader.start();
            return loader.camel;
        } catch (RuntimeException failure) {
            loader.camel.stop();
            throw failure;
        }
    }

    private void configure() {
        camel.setApplicationContextClassLoader(RouteLoader.class.getClassLoader());
        camel.disableJMX();
        camel.getCamelContextExtension().setReactiveExecutor(new CallersThread());
        camel.setStreamCaching(false);
        camel.setStartupSummaryLevel(StartupSummaryLevel.Off);
        camel.setSourceLocationEnabled(true);
        camel.getShutdownStrategy().setTimeout(2);
        camel.addComponent("mcptt", new McpttComponent());
        camel.build();
        // A computed direct: endpoint that does not exist must fail at once, and not wait 30 s for a consumer.
        camel.getComponent("direct", DirectComponent.class).setBlock(false);
    }

    private void add(RouteFile file) {
        try {
            if (file.isXml()) {
                camel.addRouteDefinitions(parseXml(file));
            } else {
                addYaml(file);
            }
        } catch (FileProblem problem) {
            throw problem;
        } catch (Exception malformed) {
            throw new FileProblem(file.name(), lineOf(malformed), describe(malformed));
        }
        List<RouteDefinition> added = camel.getRouteDefinitions().stream()
                .filter(route -> !origins.containsKey(route))
                .toList();
        if (added.isEmpty()) {
            throw new FileProblem(file.name(), 1, "the file has no route");
        }
        added.forEach(route -> origins.put(route, file));
    }

    /** Adds a fragment's routes, except those that the operator's files override. */
    private void add(Fragments.Fragment fragment) {
        RouteFile file = fragment.file();
        Set<String> taken = origins.keySet().stream()
                .filter(route -> route.getInput() != null)
                .map(route -> address(route.getEndpointUrl()))
                .collect(Collectors.toSet());
        try {
            List<RouteDefinition> own = parseXml(file).stream()
                    .filter(route -> !taken.contains(address(route.getEndpointUrl())))
                    .toList();
            own.forEach(route -> checkFragment(route, file));
            camel.addRouteDefinitions(own);
            own.forEach(route -> {
                origins.put(route, file);
                taken.add(address(route.getEndpointUrl()));
            });
        } catch (FileProblem problem) {
            throw problem;
        } catch (Exception malformed) {
            throw new FileProblem(file.name(), lineOf(malformed), describe(malformed));
        }
        if (!taken.contains(fragment.entry())) {
            throw new FileProblem(file.name(), 0, "no route starts from " + fragment.entry());
        }
    }

    private void checkFragment(RouteDefinition route, RouteFile file) {
        if (route.getId() != null
                && origins.keySet().stream().anyMatch(other -> route.getId().equals(other.getId()))) {
            throw new FileProblem(file.name(), route.getLineNumber(), "another route has the ID " + route.getId());
        }
        for (Class<? extends ProcessorDefinition<?>> waiting :
                List.of(DelayDefinition.class, ThrottleDefinition.class)) {
            ProcessorDefinitionHelper.filterTypeInOutputs(route.getOutputs(), waiting)
                    .forEach(step -> {
                        throw new FileProblem(
                                file.name(),
                                step.getLineNumber(),
                                "a fragment may not wait, as <" + step.getShortName() + "> does");
                    });
        }
    }

    private static int lineOf(Exception malformed) {
        String text = describe(malformed) + ' ' + malformed.getMessage();
        int known = malformed instanceof XmlPullParserException xml ? xml.getLineNumber() : 0;
        return LINES.stream()
                .map(form -> form.matcher(text))
                .filter(Matcher::find)
                .map(found -> Integer.parseInt(found.group(1)))
                .findFirst()
                .orElse(known);
    }

    private static List<RouteDefinition> parseXml(RouteFile file) throws Exception {
        if (file.text().contains("<!DOCTYPE")) {
            throw new FileProblem(file.name(), file.lineWith("<!DOCTYPE"), "a DTD is not allowed");
        }
        String text = file.text().replaceFirst("\\A(\\s*)<\\?xml[^>\n]*>", "$1");
        Matcher namespace =
                Pattern.compile("http://camel\\.apache\\.org/schema/[\\w-]+").matcher(text);
        return new ModelParser(ResourceHelper.fromString(file.name(), text), namespace.find() ? namespace.group() : "")
                .parseRoutesDefinition()
                .map(RoutesDefinition::getRoutes)
                .orElse(List.of());
    }

    private void addYaml(RouteFile file) throws Exception {
        try (YamlRoutesBuilderLoader loader = new YamlRoutesBuilderLoader()) {
            loader.setCamelContext(camel);
            loader.start();
            camel.addRoutes(loader.loadRoutesBuilder(ResourceHelper.fromString(file.name(), file.text())));
        }
    }

    private void check() {
        // Camel silently lets a route of one file replace a route of another file that has the same ID.
        origins.forEach((route, file) -> {
            if (route.getId() != null
                    && origins.keySet().stream()
                                    .filter(other -> route.getId().equals(other.getId()))
                                    .count()
                            > 1) {
                throw problem(route, route, "another route has the ID " + route.getId());
            }
        });
        Map<String, RouteDefinition> consumers = new LinkedHashMap<>();
        for (RouteDefinition route : camel.getRouteDefinitions()) {
            if (route.getInput() == null || consumers.put(address(route.getEndpointUrl()), route) != null) {
                throw problem(route, route, "a route needs a <from> of its own");
            }
        }
        if (!consumers.containsKey(ENTRY)) {
            throw new FileProblem("routes", 0, "no route starts from " + ENTRY);
        }
        consumers.forEach((address, route) -> follow(route, consumers, List.of(address)));
    }

    private void follow(RouteDefinition route, Map<String, RouteDefinition> consumers, List<String> path) {
        for (SendDefinition<?> send :
                ProcessorDefinitionHelper.filterTypeInOutputs(route.getOutputs(), SendDefinition.class)) {
            String target = address(send.getEndpointUri());
            if (!target.startsWith("direct:")) {
                continue;
            }
            RouteDefinition next = consumers.get(target);
            if (next == null || path.contains(target)) {
                throw problem(
                        route,
                        send,
                        next == null ? "no route starts from " + target : "the routes loop back to " + target);
            }
            follow(
                    next,
                    consumers,
                    Stream.concat(path.stream(), Stream.of(target)).toList());
        }
    }

    private static String address(@Nullable String uri) {
        return String.valueOf(uri).replace("://", ":").replaceFirst("\\?.*", "");
    }

    private void start() {
        try {
            camel.start();
        } catch (RuntimeException unusable) {
            String id = unusable instanceof FailedToCreateRouteException failed ? failed.getRouteId() : "";
            throw origins.keySet().stream()
                    .filter(route -> Objects.equals(route.getId(), id))
                    .findFirst()
                    .map(route -> problem(route, route, describe(unusable)))
                    .orElseGet(() -> new FileProblem("routes", 0, describe(unusable)));
        }
    }

    private FileProblem problem(RouteDefinition route, LineNumberAware place, String cause) {
        return new FileProblem(requireNonNull(origins.get(route)).name(), place.getLineNumber(), cause);
    }

    private static String describe(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        // Camel's XML parser fails in this way at an early end of its input.
        return root instanceof NullPointerException
                ? "the text is cut short, or lacks a required part"
                : String.valueOf(root.getMessage()).replaceAll("\\s+", " ");
    }
}
