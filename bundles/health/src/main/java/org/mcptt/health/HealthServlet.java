package org.mcptt.health;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.MetricFamilies;
import org.mcptt.toolkit.threads.GuardedPart;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Serves /health/live, /health/ready and /metrics from every {@link Monitored} service. */
@Component(
        service = Servlet.class,
        property = {
            "osgi.http.whiteboard.servlet.pattern=/health/live",
            "osgi.http.whiteboard.servlet.pattern=/health/ready",
            "osgi.http.whiteboard.servlet.pattern=/metrics"
        })
public final class HealthServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient List<Monitored> parts = new CopyOnWriteArrayList<>();
    private final transient List<MetricFamilies> families = new CopyOnWriteArrayList<>();
    private final transient AtomicInteger runtimes = new AtomicInteger();

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addPart(Monitored part) {
        parts.add(GuardedPart.of(part));
    }

    void removePart(Monitored part) {
        parts.removeIf(asked -> GuardedPart.standsFor(asked, part));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addFamilies(MetricFamilies more) {
        families.add(more);
    }

    void removeFamilies(MetricFamilies more) {
        families.remove(more);
    }

    /** The runtime reports any other missing part, so this servlet only needs to notice that the runtime is missing. */
    @Reference(
            cardinality = ReferenceCardinality.MULTIPLE,
            policy = ReferencePolicy.DYNAMIC,
            target = "(mcptt.part=runtime)")
    void addRuntime(Monitored runtime) {
        runtimes.incrementAndGet();
    }

    void removeRuntime(Monitored runtime) {
        runtimes.decrementAndGet();
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        List<String> lines = switch (request.getServletPath()) {
            case "/health/ready" -> readiness(response);
            case "/metrics" -> metrics();
            default -> List.of("live");
        };
        response.setContentType("text/plain; version=0.0.4; charset=utf-8");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.getOutputStream().write((String.join("\n", lines) + '\n').getBytes(UTF_8));
    }

    private List<String> metrics() {
        Map<String, Long> readings = new TreeMap<>();
        parts.forEach(part -> readings.putAll(part.readings()));
        Set<String> lines = new LinkedHashSet<>();
        readings.forEach((series, value) -> {
            String family = series.replaceFirst("\\{.*", "");
            lines.add("# TYPE " + family + (family.endsWith("_total") ? " counter" : " gauge"));
            lines.add(series + ' ' + value);
        });
        return Stream.concat(
                        lines.stream(),
                        families.stream().flatMap(more -> more.text().lines()))
                .toList();
    }

    private List<String> readiness(HttpServletResponse response) {
        Set<String> obstacles =
                new LinkedHashSet<>(runtimes.get() == 0 ? List.of("the runtime has not started") : List.of());
        parts.forEach(part -> obstacles.addAll(part.obstacles()));
        response.setStatus(
                obstacles.isEmpty() ? HttpServletResponse.SC_OK : HttpServletResponse.SC_SERVICE_UNAVAILABLE);
        List<String> lines = new ArrayList<>(List.of(obstacles.isEmpty() ? "ready" : "not ready"));
        obstacles.forEach(obstacle -> lines.add("error: " + obstacle));
        parts.stream()
                .flatMap(part -> part.complaints().stream())
                .distinct()
                .forEach(complaint -> lines.add("warning: " + complaint));
        return lines;
    }
}
