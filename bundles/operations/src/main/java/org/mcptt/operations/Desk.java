package org.mcptt.operations;

import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Explanation;
import org.mcptt.api.operations.MetricFamilies;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.packet.Pcap;

/** The control room without OSGi: it hears what the server does, and answers the shell and the console. */
public final class Desk implements ControlRoom, Observer, Tracer, MetricFamilies, Monitored, AutoCloseable {
    private static final int MAX_TRACED = 2000;

    private final Sources sources;
    private final Metrics metrics = new Metrics();
    private final Refusals refusals = new Refusals();
    private final Trace trace = new Trace();
    private final LastGood configuration = new LastGood();
    private final LongAdder unsentCopies = new LongAdder();
    private final RecordFile calls;
    private final RecordFile audit;
    private final CallRecorder recorder;
    private volatile Optional<Hep> hep = Optional.empty();

    public Desk(Sources sources, Map<String, ?> keys) {
        this.sources = sources;
        OperationsSettings defaults = OperationsSettings.from(new Config(Map.of()));
        calls = new RecordFile("calls", defaults.records());
        audit = new RecordFile("audit", defaults.records());
        recorder = new CallRecorder(calls::add, metrics);
        trace.holdUpTo(defaults.traceBytes());
        configure(keys);
    }

    public synchronized void configure(Map<String, ?> keys) {
        configuration.apply(keys, config -> {
            OperationsSettings settings = OperationsSettings.from(config);
            Optional<Hep> old = hep;
            if (!settings.collector().equals(old.map(open -> open.collector))) {
                hep = settings.collector().map(Hep::new);
                old.ifPresent(Hep::close);
            }
            List.of(calls, audit).forEach(file -> file.use(settings.records()));
            trace.holdUpTo(settings.traceBytes());
        });
    }

    @Override
    public void answered(Answer answer) {
        metrics.answered(answer);
        refusals.answered(answer);
    }

    @Override
    public void changed(Change change) {
        recorder.changed(change);
    }

    @Override
    public void saw(WireTap.Kind kind, boolean sent, InetSocketAddress from, InetSocketAddress to, byte[] bytes) {
        Packet packet = new Packet(kind, sent, Instant.now(), from, to, bytes);
        trace.add(packet);
        if (packet.isSip() && hep.filter(collector -> !collector.send(packet)).isPresent()) {
            unsentCopies.increment();
        }
    }

    @Override
    public Table view(View view, String search, int limit) {
        Listing listing = new Listing(search, limit);
        FleetViews fleet = new FleetViews(sources, listing);
        CallViews running = new CallViews(sources, listing, recorder);
        ServerViews server = new ServerViews(sources, listing);
        return switch (view) {
            case STATUS -> server.status();
            case PARTNERS -> server.partners();
            case ROUTES -> server.routes();
            case POLICIES -> server.policies();
            case USERS -> fleet.users();
            case GROUPS -> fleet.groups();
            case AFFILIATIONS -> fleet.affiliations();
            case SUBSCRIPTIONS -> fleet.subscriptions();
            case REFUSALS -> fleet.refusals(refusals);
            case CALLS -> running.calls();
            case FLOORS -> running.floors();
            case EMERGENCIES -> running.emergencies();
            case HISTORY -> running.history();
        };
    }

    @Override
    public Explanation explain(String user, String group, Urgency urgency) {
        return Sources.await(sources.switchboard()
                .explain(new McpttId(sources.uriOf(user)), new GroupId(sources.uriOf(group)), urgency));
    }

    @Override
    public String act(String actor, Operation operation, List<String> arguments) {
        String action = operation.name().toLowerCase(Locale.ROOT).replace('_', '-');
        try {
            String outcome = new Interventions(sources).perform(operation, arguments);
            audit(actor, action, arguments, outcome);
            return outcome;
        } catch (RuntimeException failure) {
            audit(actor, action, arguments, "failed: " + failure.getMessage());
            throw failure;
        }
    }

    @Override
    public void audit(String actor, String action, List<String> arguments, String outcome) {
        audit.add(RecordFile.begin(Instant.now())
                .with("actor", actor)
                .with("action", action)
                .with("arguments", arguments)
                .with("outcome", outcome));
    }

    private List<TraceSearch.Found> search(Subject subject, String name) {
        TraceSearch search = new TraceSearch(sources, trace.packets());
        List<CallHistory> histories = recorder.histories();
        if (subject == Subject.USER) {
            return search.of(new McpttId(sources.uriOf(name)), histories);
        }
        return search.of(histories.stream()
                .filter(call -> call.session.token().equals(name))
                .findFirst()
                .or(() -> histories.stream()
                        .filter(call -> call.target.equals(sources.uriOf(name)))
                        .findFirst())
                .orElseThrow(() -> new IllegalArgumentException(
                        Syntax.printable(name) + " is no recent call's group or session")));
    }

    @Override
    public List<Traced> trace(Subject subject, String name) {
        List<TraceSearch.Found> found = search(subject, name);
        return found.stream()
                .skip(Math.max(0, found.size() - MAX_TRACED))
                .map(TraceSearch::describe)
                .toList();
    }

    @Override
    public byte[] capture(String actor, Subject subject, String name) {
        List<TraceSearch.Found> found = search(subject, name);
        Pcap pcap = new Pcap();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(Pcap.fileHeader());
        found.stream()
                .map(TraceSearch.Found::packet)
                .forEach(packet -> out.writeBytes(pcap.records(
                        packet.time, packet.kind == WireTap.Kind.SIP_TCP, packet.from, packet.to, packet.bytes)));
        audit(actor, "export-trace", List.of(subject.name().toLowerCase(Locale.ROOT), name), found.size() + " packets");
        return out.toByteArray();
    }

    @Override
    public String text() {
        return metrics.text();
    }

    /** Calls go on without records, so even settings that have never loaded are no obstacle. */
    @Override
    public List<String> complaints() {
        return Stream.of(
                        configuration.obstacles().stream(),
                        configuration.complaints().stream(),
                        calls.complaint().stream(),
                        audit.complaint().stream())
                .flatMap(lines -> lines)
                .toList();
    }

    @Override
    public Map<String, Long> readings() {
        return Map.of(
                "mcptt_records_lost_total",
                calls.lost.sum() + audit.lost.sum(),
                "mcptt_hep_unsent_total",
                unsentCopies.sum());
    }

    @Override
    public void close() {
        hep.ifPresent(Hep::close);
        calls.close();
        audit.close();
    }
}
