package org.mcptt.runtime;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Settings;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.GroupState;
import org.mcptt.toolkit.config.Config;

/** The runtime without OSGi: it joins the services to the cells. */
public final class Engine implements Monitored {
    public final Services services;
    public final Extensions extensions;
    public final Procedures procedures;
    public final Witnesses witnesses = new Witnesses();
    public final Drain drain = new Drain(this);

    final Scheduler scheduler;
    final Mailboxes mailboxes;
    final Overload overload;
    final Cells cells = new Cells(this);
    final Egress egress;
    final Restoration restoration = new Restoration(this);
    final Deliveries deliveries = new Deliveries(this);
    final SessionSealer sealer;

    final Reviews reviews = new Reviews(this);
    final PartnerProbes probes = new PartnerProbes(this);

    private final Optional<Node> node;
    private volatile ServerSettings settings;
    private volatile Partners partners;
    private volatile Predicate<Role> installed = role -> true;
    private volatile boolean reviewed;

    public Engine(Scheduler scheduler, ServerSettings settings) {
        this.scheduler = scheduler;
        this.settings = settings;
        overload = new Overload(scheduler, () -> settings().overloadDelay());
        partners = new Partners(settings);
        services = new Services(scheduler);
        procedures = new Procedures(services, cells);
        mailboxes = new Mailboxes(scheduler, services.inUse());
        Ingress ingress = new Ingress(this);
        sealer = new SessionSealer(settings.cluster().map(ClusterSettings::secret));
        node = settings.cluster().map(cluster -> new Node(this, cluster.membership()));
        node.ifPresent(member -> services.cluster.watch(member::joinWhenAble, cluster -> member.leave()));
        egress = new Egress(this, ingress);
        extensions = new Extensions(services, scheduler);
        TransportChanges transports = new TransportChanges(cells, ingress);
        services.transport.watch(transports::arrived, transports::departed);
        services.store.watch(restoration::from, store -> {});
        services.directory.watch(this::follow, directory -> directory.watch(null));
        services.relay.watch(relay -> relay.deliverTo(new MediaEvents()), relay -> {
            relay.deliverTo(null);
            cells.postToAll(Cell::onMediaLost);
        });
        probes.watch(settings.partners());
    }

    /** Says which functions belong on this server. It is ready without the others. */
    public void expect(Predicate<Role> roles) {
        installed = roles;
    }

    boolean runs(Role role) {
        return installed.test(role) || services.function(role).peek().isPresent();
    }

    /** Whether a key's events can be run here. A procedure that has gone is reviewed when it comes back. */
    boolean runs(Key key) {
        return key.procedure().isPresent() ? procedures.installed(key).isPresent() : runs(key.role());
    }

    /** It throws {@link NotYetException} while the key's function or procedure is being replaced. */
    Handler handlerOf(Key key) {
        return key.procedure().isPresent()
                ? procedures.slot(key.procedure().get()).require()
                : new FunctionHandler<>(services.function(key.role()).require());
    }

    /** Empty on a single server. */
    Optional<Node> node() {
        return node;
    }

    Partners partners() {
        return partners;
    }

    public ServerSettings settings() {
        return settings;
    }

    /** A change of partners, bearers or location reporting may concern anyone. */
    public void use(ServerSettings changed) {
        Settings old = settings;
        if (!changed.cluster().equals(settings.cluster())) {
            throw new IllegalArgumentException(Config.PID + ".cfg: a change of the cluster's keys takes a restart");
        }
        settings = changed;
        partners = new Partners(changed);
        probes.watch(changed.partners());
        if (!old.partners().equals(changed.partners())
                || !old.bearers().equals(changed.bearers())
                || old.locationReportSeconds() != changed.locationReportSeconds()) {
            reviews.add(cells.keys().stream());
        }
    }

    /** A new directory may say anything about anyone, so every key reviews its state. */
    private void follow(Directory directory) {
        Directory.Listener listener = new Directory.Listener() {
            @Override
            public void changed(Set<GroupId> groups, Set<McpttId> users) {
                node.ifPresent(Node::documentsChanged);
                for (GroupId group : groups) {
                    cells.review(new Key(Role.CONTROLLING, group.uri()));
                    cells.review(new Key(Role.NON_CONTROLLING, group.uri()));
                    procedures.documentChanged(ProcedureDefinition.Scope.GROUP, group.uri());
                }
                users.forEach(user -> procedures.documentChanged(ProcedureDefinition.Scope.USER, user.uri()));
                if (!groups.isEmpty()) {
                    reviewTemporaryGroupCalls();
                }
                reviews.add(users.stream().map(user -> new Key(Role.PARTICIPATING, user.uri())));
            }

            @Override
            public void anythingChanged() {
                node.ifPresent(Node::documentsChanged);
                reviews.add(Stream.concat(
                        cells.keys().stream(),
                        directory.boundUsers().stream().map(user -> new Key(Role.PARTICIPATING, user.uri()))));
            }
        };
        directory.watch(listener);
        listener.anythingChanged();
        restoration.whenDone(() -> reviews.whenAnswered(() -> reviewed = true));
    }

    /** Their members come from other documents. */
    private void reviewTemporaryGroupCalls() {
        cells.keys().stream()
                .filter(key -> cells.stateOf(key)
                        .filter(state -> state instanceof GroupState group
                                && group.call()
                                        .filter(call -> !call.trunks().isEmpty())
                                        .isPresent())
                        .isPresent())
                .forEach(cells::review);
    }

    /** Floor packets are repeated by their senders, so a full mailbox drops them. */
    private final class MediaEvents implements MediaRelay.Listener {
        @Override
        public void onFloorMessage(LegId leg, FloorMessage message) {
            offer(leg, new Event.FloorPacket(leg, message));
        }

        @Override
        public void onCallControl(LegId session, CallControlMessage message) {
            offer(session, new Event.CallControlPacket(session, message));
        }

        @Override
        public void onVoice(LegId leg) {
            offer(leg, new Event.Voice(leg));
        }

        private void offer(LegId leg, Event event) {
            cells.ownerOf(leg)
                    .ifPresent(
                            owner -> cells.offer(owner, true, Optional.empty(), cell -> cell.deliver(event), () -> {}));
        }
    }

    boolean isReady() {
        return obstacles().isEmpty();
    }

    @Override
    public List<String> obstacles() {
        if (drain.isOn()) {
            return List.of("the server is draining");
        }
        List<String> absent = services.absences(this::runs);
        if (!absent.isEmpty()) {
            return absent;
        }
        return reviewed
                ? node.flatMap(Node::obstacle).stream().toList()
                : List.of(restoration.obstacle().orElse("affiliations are being put in force"));
    }

    @Override
    public Map<String, Long> readings() {
        Census census = new Census();
        cells.forEachState(census::take);
        Map<String, Long> readings = census.readings();
        readings.put("mcptt_queued_events", mailboxes.queued());
        readings.put("mcptt_dialogs", (long) cells.dialogs());
        readings.put("mcptt_timers", cells.timers.sum());
        readings.put("mcptt_busy_mailboxes", (long) mailboxes.busy());
        readings.put("mcptt_extension_faults_total", extensions.faults());
        readings.put("mcptt_overload_refusals_total", overload.refusals());
        readings.put("mcptt_queue_delay_microseconds", scheduler.delay().toNanos() / 1000);
        node.ifPresent(member -> readings.putAll(member.readings()));
        return readings;
    }

    @Override
    public List<String> complaints() {
        return Stream.of(
                        probes.complaints().stream(),
                        procedures.complaints(),
                        extensions.complaints().stream(),
                        overload.complaint().stream(),
                        node.stream().flatMap(Node::complaints))
                .flatMap(lines -> lines)
                .toList();
    }
}
