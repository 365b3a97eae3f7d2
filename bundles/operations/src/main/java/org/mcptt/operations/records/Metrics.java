package org.mcptt.operations.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.routing.RequestClass;

/** The counters and histograms. No label has a value that a user can choose. */
public final class Metrics {
    private static final Pattern WARNING_CODE = Pattern.compile("\"(\\d{3}) ");
    /** The last bounds are the budgets of TS 22.179: 300 ms for access, and 1 s for set-up. */
    private static final double[] SECONDS = {0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.3, 1, 3, 10};

    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final Counter requests =
            counter("mcptt_requests_total", "Requests from the wire, by their final response", "class", "status");
    private final Counter warnings = counter("mcptt_warnings_total", "MCPTT warnings in responses on the wire", "code");
    private final Counter calls = counter("mcptt_calls_started_total", "Calls", "type");
    private final Histogram setUp =
            histogram("mcptt_call_setup_seconds", "From the arrival of a radio's INVITE to its 200", "urgency");
    private final Histogram access = histogram(
            "mcptt_floor_access_seconds", "From the arrival of a Floor Request for an idle floor to its grant");

    private Counter counter(String name, String help, String... labels) {
        return Counter.builder()
                .name(name)
                .help(help)
                .labelNames(labels)
                .withoutExemplars()
                .register(registry);
    }

    private Histogram histogram(String name, String help, String... labels) {
        return Histogram.builder()
                .name(name)
                .help(help)
                .labelNames(labels)
                .classicOnly()
                .classicUpperBounds(SECONDS)
                .withoutExemplars()
                .register(registry);
    }

    public void countAnswer(Observer.Answer answer) {
        if (answer.local()) {
            return;
        }
        requests.labelValues(answer.kind(), Integer.toString(answer.response().status()))
                .inc();
        answer.response()
                .headers()
                .first("Warning")
                .map(WARNING_CODE::matcher)
                .filter(Matcher::find)
                .ifPresent(code -> warnings.labelValues(code.group(1)).inc());
        if (answer.response().isSuccess()
                && answer.request().is("INVITE")
                && answer.kind().equals(RequestClass.ORIGINATING_INVITE.path())) {
            Urgency urgency = answer.request()
                    .body()
                    .find(McpttInfo.class)
                    .map(McpttInfo::urgency)
                    .orElse(Urgency.NORMAL);
            setUp.labelValues(urgency.name().toLowerCase(Locale.ROOT))
                    .observe(Duration.between(answer.received(), answer.at()).toNanos() / 1e9);
        }
    }

    void countCall(String type) {
        calls.labelValues(type).inc();
    }

    void observeFloorGrant(Duration after) {
        access.observe(after.toNanos() / 1e9);
    }

    public String text() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(out, registry.scrape());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return out.toString(UTF_8);
    }
}
