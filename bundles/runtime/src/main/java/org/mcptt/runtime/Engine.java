package org.mcptt.runtime;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.function.Settings;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.config.DrainTimes;
import org.mcptt.runtime.config.LiveSettings;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.dispatch.AdmissionControl;
import org.mcptt.runtime.dispatch.Deliveries;
import org.mcptt.runtime.dispatch.DrainFilter;
import org.mcptt.runtime.dispatch.Egress;
import org.mcptt.runtime.dispatch.Ingress;
import org.mcptt.runtime.dispatch.MediaEvents;
import org.mcptt.runtime.dispatch.PartnerProbes;
import org.mcptt.runtime.dispatch.Screening;
import org.mcptt.runtime.dispatch.TransportChanges;
import org.mcptt.runtime.mailbox.Mailboxes;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.management.DocumentChanges;
import org.mcptt.runtime.management.Drain;
import org.mcptt.runtime.management.EngineSwitchboard;
import org.mcptt.runtime.management.Reviews;
import org.mcptt.runtime.management.StoreLoader;
import org.mcptt.runtime.replication.ClusterMember;
import org.mcptt.runtime.service.Extensions;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.service.Whiteboard;
import org.mcptt.runtime.state.StateCounts;

/** The runtime without OSGi. It puts the parts together, and reports on them. No part knows of it. */
public final class Engine implements Monitored {
    public final Services services;
    public final Extensions extensions;
    public final Whiteboard whiteboard;
    public final Drain drain;
    public final Switchboard switchboard;

    private final Scheduler scheduler;
    private final LiveSettings settings;
    private final Cells cells;
    private final Ingress ingress;
    private final AdmissionControl admission;
    private final DrainFilter drainFilter;
    private final PartnerProbes probes;
    private final Reviews reviews;
    private final Optional<ClusterMember> member;
    private volatile boolean reviewed;

    public Engine(Scheduler scheduler, ServerSettings first) {
        this.scheduler = scheduler;
        settings = new LiveSettings(first);
        services = new Services(scheduler);
        extensions = new Extensions(services, scheduler);
        whiteboard = new Whiteboard(services, extensions);
        Mailboxes mailboxes = new Mailboxes(scheduler, services.inUse());
        Egress egress = new Egress(scheduler, settings, services, this::ingress);
        cells = new Cells(scheduler, settings, services, mailboxes, egress);
        Deliveries deliveries = new Deliveries(cells, egress);
        admission = new AdmissionControl(scheduler, () -> settings().overloadDelay());
        drainFilter = new DrainFilter(cells);
        probes = new PartnerProbes(cells, egress);
        Screening screening = new Screening(
                cells.environment,
                egress,
                admission,
                drainFilter,
                () -> obstacles().isEmpty());
        ingress = new Ingress(cells.environment, mailboxes, screening, deliveries, probes);
        reviews = new Reviews(cells, mailboxes);
        member = first.cluster()
                .map(cluster -> new ClusterMember(cluster.membership(), cells, mailboxes, egress, deliveries));
        drain = new Drain(cells, drainFilter, member);
        switchboard = new EngineSwitchboard(cells, drain, probes, extensions, member);
        watchServices(egress);
        probes.watch(first.partners());
    }

    private Ingress ingress() {
        return ingress;
    }

    private void watchServices(Egress egress) {
        member.ifPresent(own -> {
            cells.replicateBy(own);
            egress.join(own.peers());
            services.cluster.watch(own::joinWhenAble, cluster -> own.leave());
        });
        TransportChanges transports = new TransportChanges(cells, ingress, egress);
        services.transport.watch(transports::arrived, transports::departed);
        services.store.watch(new StoreLoader(services.restoration, cells, reviews)::load, store -> {});
        services.directory.watch(this::follow, directory -> directory.watch(null));
        services.relay.watch(relay -> relay.deliverTo(new MediaEvents(cells)), relay -> {
            relay.deliverTo(null);
            cells.postToAll(Cell::onMediaLost);
        });
        // The keys of a shared slice need no review, since what came for them while their procedure was away has
        // waited.
        services.procedures.watch(name -> cells.keys().stream()
                .filter(key -> key.procedure().equals(name) && !key.isShared())
                .forEach(cells::review));
    }

    /** A new directory may say anything about anyone, so every key reviews its state. */
    private void follow(Directory directory) {
        Directory.Listener listener =
                new DocumentChanges(directory, cells, reviews, () -> member.ifPresent(ClusterMember::documentsChanged));
        directory.watch(listener);
        listener.anythingChanged();
        services.restoration.whenDone(() -> reviews.whenAnswered(() -> reviewed = true));
    }

    public ServerSettings settings() {
        return settings.get();
    }

    /** A change of partners, bearers or location reporting may concern anyone. */
    public void use(ServerSettings changed) {
        Settings old = settings();
        settings.set(changed);
        probes.watch(changed.partners());
        if (!old.partners().equals(changed.partners())
                || !old.bearers().equals(changed.bearers())
                || old.locationReportSeconds() != changed.locationReportSeconds()) {
            reviews.add(cells.keys().stream());
        }
    }

    /** Drains the server with the configured times, and then leaves its cluster. */
    public CompletableFuture<Boolean> shutDown() {
        DrainTimes times = settings().drainTimes();
        return drain.begin(times)
                .thenCompose(emptied -> member.map(own -> own.leave().handle((left, failure) -> true))
                        .orElse(CompletableFuture.completedFuture(true)))
                .completeOnTimeout(
                        false,
                        times.ordinary()
                                .plus(times.urgent())
                                .plus(Drain.HANDOVER_TIME)
                                .toSeconds(),
                        TimeUnit.SECONDS);
    }

    @Override
    public List<String> obstacles() {
        if (drainFilter.isOn()) {
            return List.of("the server is draining");
        }
        List<String> absent = services.absences();
        if (!absent.isEmpty()) {
            return absent;
        }
        return reviewed
                ? member.flatMap(ClusterMember::obstacle).stream().toList()
                : List.of(services.restoration.obstacle().orElse("affiliations are being put in force"));
    }

    @Override
    public Map<String, Long> readings() {
        StateCounts counts = new StateCounts();
        cells.forEachState(counts::take);
        Map<String, Long> readings = counts.readings();
        readings.put("mcptt_queued_events", cells.mailboxes.queued());
        readings.put("mcptt_dialogs", (long) cells.dialogs());
        readings.put("mcptt_timers", cells.timers.sum());
        readings.put("mcptt_busy_mailboxes", (long) cells.mailboxes.busy());
        readings.put("mcptt_extension_faults_total", extensions.faults());
        readings.put("mcptt_overload_refusals_total", admission.refusals());
        readings.put("mcptt_queue_delay_microseconds", scheduler.delay().toNanos() / 1000);
        member.ifPresent(own -> readings.putAll(own.readings()));
        return readings;
    }

    @Override
    public List<String> complaints() {
        return Stream.of(
                        probes.complaints().stream(),
                        services.procedures.complaints(),
                        extensions.complaints().stream(),
                        admission.complaint().stream(),
                        member.stream().flatMap(ClusterMember::complaints))
                .flatMap(lines -> lines)
                .toList();
    }
}
