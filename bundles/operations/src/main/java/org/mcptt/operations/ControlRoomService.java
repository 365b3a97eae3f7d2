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
import org.mcptt.api.operations.ConsoleView;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Explanation;
import org.mcptt.api.operations.Fellows;
import org.mcptt.api.operations.MetricFamilies;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.transport.WireTap;
import org.mcptt.operations.control.ClusterControl;
import org.mcptt.operations.control.Control;
import org.mcptt.operations.control.LocalControl;
import org.mcptt.operations.control.MemberQueries;
import org.mcptt.operations.records.CallRecorder;
import org.mcptt.operations.records.Metrics;
import org.mcptt.operations.records.RecordFile;
import org.mcptt.operations.records.RefusalLog;
import org.mcptt.operations.source.Sources;
import org.mcptt.operations.trace.HepSender;
import org.mcptt.operations.trace.Packet;
import org.mcptt.operations.trace.TraceBuffer;
import org.mcptt.operations.view.ConsoleViews;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;

/** The control room without OSGi: it hears what the server does, and answers the shell and the console. */
public final class ControlRoomService
        implements ControlRoom, Observer, Tracer, MetricFamilies, Monitored, AutoCloseable {

    private final Sources sources;
    private final Metrics metrics = new Metrics();
    private final RefusalLog refusals = new RefusalLog();
    private final TraceBuffer trace = new TraceBuffer();
    private final LastGood configuration = new LastGood();
    private final LongAdder unsentCopies = new LongAdder();
    private final RecordFile calls;
    private final RecordFile audit;
    private final CallRecorder recorder;
    private final ConsoleViews views;
    private final MemberQueries queries;
    private final Control control;
    private volatile Optional<HepSender> hep = Optional.empty();

    public ControlRoomService(Sources sources, Map<String, ?> keys) {
        this.sources = sources;
        OperationsSettings defaults = OperationsSettings.from(new Config(Map.of()));
        calls = new RecordFile("calls", defaults.records());
        audit = new RecordFile("audit", defaults.records());
        recorder = new CallRecorder(calls::add, metrics);
        views = new ConsoleViews(sources.switchboard());
        LocalControl own = new LocalControl(sources, refusals, recorder, trace, views);
        queries = new MemberQueries(own);
        Optional<Fellows> cluster = sources.switchboard().fellows();
        cluster.ifPresent(fellows -> fellows.answerWith(queries::answer));
        control = cluster.<Control>map(fellows -> new ClusterControl(own, fellows))
                .orElse(own);
        trace.setCapacity(defaults.traceBytes());
        configure(keys);
    }

    public synchronized void configure(Map<String, ?> keys) {
        configuration.apply(keys, config -> {
            OperationsSettings settings = OperationsSettings.from(config);
            Optional<HepSender> old = hep;
            if (!settings.collector().equals(old.map(open -> open.collector))) {
                hep = settings.collector().map(HepSender::new);
                old.ifPresent(HepSender::close);
            }
            List.of(calls, audit).forEach(file -> file.use(settings.records()));
            trace.setCapacity(settings.traceBytes());
        });
    }

    @Override
    public void answered(Answer answer) {
        metrics.countAnswer(answer);
        refusals.recordIfRefusal(answer);
    }

    @Override
    public void changed(Change change) {
        recorder.recordChange(change);
    }

    @Override
    public void moved(String key, KeyState state, boolean arrived, Instant at) {
        recorder.recordMove(key, state, arrived, at);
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
        return control.view(view, search, limit);
    }

    public void addView(ConsoleView view) {
        views.add(view);
    }

    public void removeView(ConsoleView view) {
        views.remove(view);
    }

    @Override
    public Table consoleViews() {
        return control.consoleViews();
    }

    @Override
    public Table consoleView(String name, String search, int limit) {
        return control.consoleView(name, search, limit);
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
            String outcome = control.perform(operation, arguments);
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
        return control.trace(subject, name);
    }

    @Override
    public byte[] capture(String actor, Subject subject, String name) {
        Control.Capture capture = control.capture(subject, name);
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

    /**
     * Invalid settings are only warnings here and never make the server unready, because calls work without records.
     */
    @Override
    public List<String> complaints() {
        return Stream.of(
                        configuration.obstacles().stream(),
                        configuration.complaints().stream(),
                        calls.complaint().stream(),
                        audit.complaint().stream(),
                        views.complaints().stream())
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
        queries.close();
        hep.ifPresent(HepSender::close);
        calls.close();
        audit.close();
    }
}
