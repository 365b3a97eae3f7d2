package org.mcptt.operations;

import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Base64;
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
import org.mcptt.api.operations.Fellows;
import org.mcptt.api.operations.MetricFamilies;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;

/** The control room without OSGi: it hears what the server does, and answers the shell and the console. */
public final class Desk implements ControlRoom, Observer, Tracer, MetricFamilies, Monitored, AutoCloseable {

    private final Sources sources;
    private final Metrics metrics = new Metrics();
    private final Refusals refusals = new Refusals();
    private final Trace trace = new Trace();
    private final LastGood configuration = new LastGood();
    private final LongAdder unsentCopies = new LongAdder();
    private final RecordFile calls;
    private final RecordFile audit;
    private final CallRecorder recorder;
    private final Counter counter;
    private final Room room;
    private volatile Optional<Hep> hep = Optional.empty();

    public Desk(Sources sources, Map<String, ?> keys) {
        this.sources = sources;
        OperationsSettings defaults = OperationsSettings.from(new Config(Map.of()));
        calls = new RecordFile("calls", defaults.records());
        audit = new RecordFile("audit", defaults.records());
        recorder = new CallRecorder(calls::add, metrics);
        OwnDesk own = new OwnDesk(sources, refusals, recorder, trace);
        counter = new Counter(own);
        Optional<Fellows> cluster = sources.switchboard().fellows();
        cluster.ifPresent(fellows -> fellows.answerWith(counter::answer));
        room = cluster.<Room>map(fellows -> new ClusterDesk(own, fellows)).orElse(own);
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
    public void moved(String key, KeyState state, boolean arrived, Instant at) {
        recorder.moved(key, state, arrived, at);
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
        return room.view(view, search, limit);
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
            String outcome = room.perform(operation, arguments);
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

    @Override
    public List<Traced> trace(Subject subject, String name) {
        return room.trace(subject, name);
    }

    @Override
    public byte[] capture(String actor, Subject subject, String name) {
        Room.Capture capture = room.capture(subject, name);
        audit(
                actor,
                "export-trace",
                List.of(subject.name().toLowerCase(Locale.ROOT), name),
                capture.packets() + " packets");
        return Base64.getDecoder().decode(capture.file());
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
        sources.switchboard().fellows().ifPresent(fellows -> fellows.answerWith(null));
        counter.close();
        hep.ifPresent(Hep::close);
        calls.close();
        audit.close();
    }
}
