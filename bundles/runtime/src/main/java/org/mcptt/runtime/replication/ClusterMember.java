package org.mcptt.runtime.replication;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.cluster.Membership;
import org.mcptt.api.operations.Fellows;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.cell.Backup;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.cell.Replication;
import org.mcptt.runtime.dispatch.Deliveries;
import org.mcptt.runtime.dispatch.Egress;
import org.mcptt.runtime.dispatch.Peers;
import org.mcptt.runtime.mailbox.Mailboxes;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.membership.ClusterLink;
import org.mcptt.runtime.membership.Formats;
import org.mcptt.runtime.membership.MemberChannel;
import org.mcptt.runtime.membership.MemberReply;
import org.mcptt.runtime.membership.MemberRequest;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;
import org.mcptt.toolkit.net.Addresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This server as a member of a cluster. */
public final class ClusterMember implements Cluster.Listener, Fellows, Replication, ShardManager.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterMember.class);
    private static final Duration JOIN_PAUSE = Duration.ofMillis(100);

    /** A key that was between two members when the documents changed has had no review. */
    private static final Duration REVIEW_WINDOW = Duration.ofSeconds(10);

    public final ClusterLink link;
    private final Cells cells;
    private final Scheduler scheduler;
    private final Services services;
    private final ShardLeases leases = new ShardLeases();
    private final MemberChannel channel;
    private final DiskCopies disks;
    private final AliasSharing aliases;
    private final Replicas replicas;
    private final ShardManager shards;
    private final MemberRequests requests;
    private final RemoteStates remoteStates;
    private final ShardReviews reviews;
    private final Forwarding forwarding;
    private volatile boolean settled;
    private volatile Instant documentsChanged = Instant.EPOCH;

    public ClusterMember(
            Membership membership, Cells cells, Mailboxes mailboxes, Egress egress, Deliveries deliveries) {
        this.cells = cells;
        scheduler = cells.environment.scheduler();
        services = cells.environment.services();
        link = new ClusterLink(membership);
        channel = new MemberChannel(link, scheduler, this::take);
        disks = new DiskCopies(link, channel, leases, cells);
        aliases = new AliasSharing(link, channel, leases, cells.aliases, scheduler);
        replicas = new Replicas(cells, egress, link, aliases);
        shards = new ShardManager(link, leases, disks, replicas, mailboxes, this);
        requests = new MemberRequests(cells, deliveries, leases, disks, aliases);
        remoteStates = new RemoteStates(channel, scheduler);
        reviews = new ShardReviews(channel, cells);
        forwarding = new Forwarding(link, channel, deliveries, cells.environment, this::refusal);
    }

    public Peers peers() {
        return forwarding;
    }

    private CompletionStage<MemberReply> take(MemberRequest request) {
        return requests.take(request);
    }

    @Override
    public Optional<Function<Cell, Backup>> admit(Key key) {
        return leases.leaseOf(Shards.of(key.id()))
                .filter(lease -> lease.enrol(key, ShardLease.Phase.HELD))
                .map(replicas::backupIn);
    }

    @Override
    public Optional<KeyState> remoteState(Key key) {
        return remoteStates.of(key);
    }

    @Override
    public CompletableFuture<Boolean> store(Key key, @Nullable KeyState state) {
        return disks.keep(key, state);
    }

    @Override
    public void unreviewed(ShardLease lease) {
        reviews.add(lease);
    }

    public boolean hasShards() {
        return leases.all().findAny().isPresent();
    }

    /** A member is given shards as soon as it joins, so it waits until it could run them. */
    public void joinWhenAble(Cluster service) {
        scheduler.schedule(JOIN_PAUSE, () -> {
            if (!services.cluster.peek().equals(Optional.of(service))) {
                return;
            }
            if (services.absences().isEmpty()) {
                link.join(service, this);
            } else {
                joinWhenAble(service);
            }
        });
    }

    public CompletionStage<?> leave() {
        Optional<Cluster> left = link.detach();
        changed(Cluster.View.NONE);
        return left.<CompletionStage<?>>map(Cluster::leave).orElse(CompletableFuture.completedFuture(true));
    }

    @Override
    public synchronized void changed(Cluster.View given) {
        Cluster.View old = view();
        link.setView(given);
        Cluster.View now = view();
        if (!now.self().equals(old.self())) {
            leases.all().forEach(shards::abandon);
        }
        shards.reviewSoon();
        if (!now.members().equals(old.members())) {
            LOG.info(
                    "The cluster has {} of its {} members, {}",
                    now.members().size(),
                    membership().members().size(),
                    now.majority() ? "which is a majority" : "so this one does not serve");
            List<String> newcomers =
                    link.others().stream().filter(member -> !old.has(member)).toList();
            scheduler.execute(() -> aliases.greet(newcomers));
            disks.renewSoon();
        }
        if (old.members().stream().anyMatch(member -> !now.has(member.id()))) {
            cells.withDialogs().forEach(key -> cells.post(key, cell -> cell.dialogs.repeatRequests(link::hasLost)));
        }
    }

    @Override
    public CompletionStage<byte[]> answer(byte[] message) {
        return link.with(joined -> take(Formats.REQUESTS.read(message))).thenApply(Formats.REPLIES::write);
    }

    @Override
    public void adopted(ShardLease lease) {
        aliases.adopted(lease.shard);
        disks.renewSoon();
        if (scheduler.now().isBefore(documentsChanged.plus(REVIEW_WINDOW))) {
            reviews.add(lease);
        }
    }

    public void documentsChanged() {
        documentsChanged = link.hasLeft() ? documentsChanged : scheduler.now();
    }

    @Override
    public boolean holds(Key key) {
        return holds(key.id());
    }

    /** Why this member takes no requests. */
    private Optional<String> refusal() {
        Cluster.View now = view();
        if (!now.majority()) {
            return Optional.of(
                    services.cluster.peek().isEmpty()
                            ? "cluster.members is set, but the mcptt-cluster feature is not installed"
                            : "this member is in a minority: it sees "
                                    + now.members().size() + " of the cluster's "
                                    + membership().members().size() + " members");
        }
        return aliases.missing() == 0
                ? Optional.empty()
                : disks.obstacle()
                        .or(() -> Optional.of(aliases.missing() + " of the cluster's " + Cluster.SHARDS
                                + " shards have not been taken up; the first start needs every member"));
    }

    public Optional<String> obstacle() {
        settled = settled || (aliases.missing() == 0 && reviews.isIdle());
        return refusal().or(() -> settled ? Optional.empty() : Optional.of("affiliations are being put in force"));
    }

    public Stream<String> complaints() {
        Cluster.View now = view();
        return Stream.concat(
                shards.complaint().stream(),
                membership().members().stream()
                        .filter(listed -> now.majority()
                                && now.members().stream()
                                        .noneMatch(member -> member.address().equals(listed)))
                        .map(absent -> "the cluster's member " + Addresses.host(absent.getAddress()) + ':'
                                + absent.getPort() + " is absent"));
    }

    public Map<String, Long> readings() {
        return Map.of(
                "mcptt_cluster_members",
                (long) view().members().size(),
                "mcptt_cluster_listed_members",
                (long) membership().members().size(),
                "mcptt_cluster_majority",
                view().majority() ? 1L : 0L,
                "mcptt_cluster_shards",
                leases.in(ShardLease.Phase.HELD).count(),
                "mcptt_cluster_busy_lanes",
                (long) channel.busyLanes());
    }

    @Override
    public Membership membership() {
        return link.membership;
    }

    @Override
    public Cluster.View view() {
        return link.view();
    }

    @Override
    public boolean holds(String key) {
        return leases.holds(Shards.of(key));
    }

    @Override
    public void answerWith(@Nullable Function<String, CompletionStage<String>> answers) {
        requests.questions = answers;
    }

    @Override
    public CompletionStage<String> ask(String member, String question) {
        return channel.ask(member, new MemberRequest.Question(question)).thenApply(reply -> {
            if (reply instanceof MemberReply.Text answer) {
                return answer.text();
            }
            throw new IllegalStateException("a member of the cluster did not answer");
        });
    }
}
