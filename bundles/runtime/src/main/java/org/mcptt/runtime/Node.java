package org.mcptt.runtime;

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
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.net.Addresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This server as a member of a cluster. */
final class Node implements Cluster.Listener, Fellows {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final Duration JOIN_PAUSE = Duration.ofMillis(100);

    /** A key that was between two members when the documents changed has had no review. */
    private static final Duration REVIEW_WINDOW = Duration.ofSeconds(10);

    final Engine engine;
    final Membership membership;
    final Courier courier;
    final Steward steward;
    final Reception reception;
    final Archive archive;
    final AliasSharing aliases;
    final Forwarding forwarding;
    final FarStates farStates;
    final ShardReviews reviews;

    private volatile Cluster.View view = Cluster.View.NONE;
    private volatile @Nullable Cluster cluster;
    private volatile boolean wantsShards = true;
    private volatile boolean settled;
    private volatile Instant documentsChanged = Instant.EPOCH;

    Node(Engine engine, Membership membership) {
        this.engine = engine;
        this.membership = membership;
        courier = new Courier(this);
        steward = new Steward(this);
        reception = new Reception(this);
        archive = new Archive(this);
        aliases = new AliasSharing(this);
        forwarding = new Forwarding(this);
        farStates = new FarStates(this);
        reviews = new ShardReviews(this);
    }

    /** A member is given shards as soon as it joins, so it waits until it could run them. */
    void joinWhenAble(Cluster service) {
        engine.scheduler.schedule(JOIN_PAUSE, () -> {
            if (!engine.services.cluster.peek().equals(Optional.of(service))) {
                return;
            }
            if (engine.services.absences(engine::runs).isEmpty()) {
                cluster = service;
                service.wantShards(wantsShards);
                service.join(membership, this);
            } else {
                joinWhenAble(service);
            }
        });
    }

    CompletionStage<?> leave() {
        Cluster left = cluster;
        cluster = null;
        changed(Cluster.View.NONE);
        return left == null ? CompletableFuture.completedFuture(true) : left.leave();
    }

    boolean hasLeft() {
        return cluster == null;
    }

    /** Any failure comes back in the result. */
    <T> CompletionStage<T> with(Function<Cluster, CompletionStage<T>> call) {
        Cluster joined = cluster;
        try {
            return joined == null
                    ? CompletableFuture.failedFuture(new IllegalStateException("this server is in no cluster"))
                    : call.apply(joined);
        } catch (RuntimeException failure) {
            return CompletableFuture.failedFuture(failure);
        }
    }

    @Override
    public synchronized void changed(Cluster.View given) {
        Cluster.View old = view;
        Cluster.View now = hasLeft() ? Cluster.View.NONE : given;
        view = now;
        if (!now.self().equals(old.self())) {
            steward.all().forEach(steward::abandon);
        }
        steward.reviewSoon();
        if (!now.members().equals(old.members())) {
            LOG.info(
                    "The cluster has {} of its {} members, {}",
                    now.members().size(),
                    membership.members().size(),
                    now.majority() ? "which is a majority" : "so this one does not serve");
            List<String> newcomers =
                    others().stream().filter(member -> !old.has(member)).toList();
            engine.scheduler.execute(() -> aliases.greet(newcomers));
            archive.renewSoon();
        }
        if (old.members().stream().anyMatch(member -> !now.has(member.id()))) {
            engine.cells
                    .withDialogs()
                    .forEach(key -> engine.cells.post(key, cell -> cell.dialogs.repeatRequests(this::hasLost)));
        }
    }

    @Override
    public CompletionStage<byte[]> answer(byte[] message) {
        return with(joined -> reception.take(Formats.NOTES.read(message))).thenApply(Formats.REPLIES::write);
    }

    void adopted(Tenure tenure) {
        aliases.adopted(tenure.shard);
        archive.renewSoon();
        if (engine.scheduler.now().isBefore(documentsChanged.plus(REVIEW_WINDOW))) {
            reviews.add(tenure);
        }
    }

    void documentsChanged() {
        documentsChanged = hasLeft() ? documentsChanged : engine.scheduler.now();
    }

    /** Whether the member that had a transaction has gone. */
    boolean hasLost(Hop hop) {
        return hop.gate().filter(gate -> !view.has(gate.member())).isPresent();
    }

    List<String> others() {
        Cluster.View now = view;
        return now.members().stream()
                .map(Cluster.Member::id)
                .filter(id -> !id.equals(now.self()))
                .toList();
    }

    boolean holds(Key key) {
        return holds(key.id());
    }

    void wantShards(boolean wanted) {
        wantsShards = wanted;
        Optional.ofNullable(cluster).ifPresent(joined -> joined.wantShards(wanted));
    }

    /** Whether the others would be a majority without this member. */
    boolean canBeSpared() {
        Cluster.View now = view;
        return now.members().stream()
                        .filter(member -> member.takesShards() && !member.id().equals(now.self()))
                        .count()
                >= membership.majority();
    }

    /** Why this member takes no requests. */
    Optional<String> refusal() {
        Cluster.View now = view;
        if (!now.majority()) {
            return Optional.of(
                    engine.services.cluster.peek().isEmpty()
                            ? "cluster.members is set, but the mcptt-cluster feature is not installed"
                            : "this member is in a minority: it sees "
                                    + now.members().size() + " of the cluster's "
                                    + membership.members().size() + " members");
        }
        return aliases.missing() == 0
                ? Optional.empty()
                : archive.obstacle()
                        .or(() -> Optional.of(aliases.missing() + " of the cluster's " + Cluster.SHARDS
                                + " shards have not been taken up; the first start needs every member"));
    }

    Optional<String> obstacle() {
        settled = settled || (aliases.missing() == 0 && reviews.isIdle());
        return refusal().or(() -> settled ? Optional.empty() : Optional.of("affiliations are being put in force"));
    }

    Stream<String> complaints() {
        Cluster.View now = view;
        return Stream.concat(
                steward.complaint().stream(),
                membership.members().stream()
                        .filter(listed -> now.majority()
                                && now.members().stream()
                                        .noneMatch(member -> member.address().equals(listed)))
                        .map(absent -> "the cluster's member " + Addresses.host(absent.getAddress()) + ':'
                                + absent.getPort() + " is absent"));
    }

    Map<String, Long> readings() {
        return Map.of(
                "mcptt_cluster_members",
                (long) view.members().size(),
                "mcptt_cluster_listed_members",
                (long) membership.members().size(),
                "mcptt_cluster_majority",
                view.majority() ? 1L : 0L,
                "mcptt_cluster_shards",
                steward.in(Tenure.Phase.HELD).count(),
                "mcptt_cluster_busy_lanes",
                (long) courier.busyLanes());
    }

    @Override
    public Membership membership() {
        return membership;
    }

    @Override
    public Cluster.View view() {
        return view;
    }

    @Override
    public boolean holds(String key) {
        return steward.holds(Shards.of(key));
    }

    @Override
    public void answerWith(@Nullable Function<String, CompletionStage<String>> answers) {
        reception.questions = answers;
    }

    @Override
    public CompletionStage<String> ask(String member, String question) {
        return courier.ask(member, new Note.Question(question)).thenApply(reply -> {
            if (reply instanceof Reply.Text answer) {
                return answer.text();
            }
            throw new IllegalStateException("a member of the cluster did not answer");
        });
    }
}
