package org.mcptt.operations.control;

import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Fellows;
import org.mcptt.operations.records.Row;
import org.mcptt.operations.source.Sources;
import org.mcptt.operations.view.ConsoleViews;
import org.mcptt.operations.view.TableQuery;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.packet.Pcap;

/** The control room of a whole cluster: it asks each member for its part, and sends an order to where its call is. */
public record ClusterControl(LocalControl own, Fellows fellows) implements Control {
    private static final int STATUS_SECONDS = 2;
    private static final List<String> FIGURES =
            List.of("signedIn", "calls", "groupsInEmergency", "alerts", "dialogs", "mediaLegs", "queuedEvents");

    private <T> CompletableFuture<T> ask(
            Cluster.Member member, Class<T> type, MemberQueries.Topic topic, Object subject, List<String> arguments) {
        return fellows.ask(
                        member.id(),
                        MemberQueries.JSON.toJson(new MemberQueries.Question(topic, subject.toString(), arguments)))
                .thenApply(text -> {
                    MemberQueries.Answer answer = MemberQueries.JSON.fromJson(text, MemberQueries.Answer.class);
                    if (answer.problem() != null) {
                        throw answer.invalid()
                                ? new IllegalArgumentException(answer.problem())
                                : new IllegalStateException(answer.problem());
                    }
                    return MemberQueries.JSON.fromJson(answer.value(), type);
                })
                .toCompletableFuture();
    }

    /**
     * Returns the members to ask. A member in a minority refuses, because an empty list of emergencies would mislead.
     */
    private List<Cluster.Member> present() {
        Cluster.View view = fellows.view();
        if (!view.majority()) {
            throw new IllegalStateException("this member is in a minority of its cluster; ask another");
        }
        return view.members();
    }

    private <T> List<CompletableFuture<T>> askAll(
            Class<T> type, MemberQueries.Topic topic, Object subject, List<String> arguments) {
        return present().stream()
                .map(member -> ask(member, type, topic, subject, arguments))
                .toList();
    }

    @Override
    public ControlRoom.Table view(ControlRoom.View view, String search, int limit) {
        if (view == ControlRoom.View.STATUS || view == ControlRoom.View.CLUSTER) {
            return new TableQuery(search, limit)
                    .of(view == ControlRoom.View.STATUS ? Stream.of(status()) : members().stream());
        }
        return RowOrders.of(view)
                .map(order -> {
                    List<ControlRoom.Table> parts = askAll(
                                    ControlRoom.Table.class,
                                    MemberQueries.Topic.VIEW,
                                    view,
                                    List.of(search, Integer.toString(limit)))
                            .stream()
                            .map(Sources::await)
                            .toList();
                    return merge(parts, order, limit);
                })
                .orElseGet(() -> own.view(view, search, limit));
    }

    private static ControlRoom.Table merge(
            List<ControlRoom.Table> parts, Comparator<Map<String, Object>> order, int limit) {
        return new ControlRoom.Table(
                parts.stream()
                        .flatMap(part -> part.rows().stream())
                        .sorted(order)
                        .limit(limit)
                        .toList(),
                parts.stream().mapToLong(ControlRoom.Table::total).sum());
    }

    /** While a bundle is being updated, members may give one view different titles. The first member's is shown. */
    @Override
    public ControlRoom.Table consoleViews() {
        Map<String, Map<String, Object>> byName = new TreeMap<>();
        awaitThoseThatKnow(askAll(
                        ControlRoom.Table.class,
                        MemberQueries.Topic.VIEW,
                        MemberQueries.CONSOLE_VIEWS,
                        List.of("", "1")))
                .forEach(part -> part.rows().forEach(row -> byName.putIfAbsent(String.valueOf(row.get("name")), row)));
        return new ControlRoom.Table(List.copyOf(byName.values()), byName.size());
    }

    @Override
    public ControlRoom.Table consoleView(String name, String search, int limit) {
        List<CompletableFuture<ControlRoom.Table>> asked = askAll(
                ControlRoom.Table.class,
                MemberQueries.Topic.VIEW,
                MemberQueries.CONSOLE_VIEW,
                List.of(search, Integer.toString(limit), name));
        try {
            return merge(awaitThoseThatKnow(asked), ConsoleViews.ROW_ORDER, limit);
        } catch (IllegalArgumentException onNoMember) {
            // A member of an earlier release words its refusal differently.
            throw ConsoleViews.unknown(name);
        }
    }

    /** This member's health, with the whole cluster's figures. */
    private Row status() {
        List<Row> members = members();
        Row row = new Row();
        own.view(ControlRoom.View.STATUS, "", 1).rows().get(0).forEach(row::with);
        FIGURES.forEach(figure -> row.with(
                figure,
                members.stream()
                        .mapToLong(member -> member.cells().get(figure) instanceof Number count ? count.longValue() : 0)
                        .sum()));
        return row;
    }

    private List<Row> members() {
        Cluster.View view = fellows.view();
        Map<InetSocketAddress, CompletableFuture<Map<String, Object>>> asked = view.members().stream()
                .collect(Collectors.toMap(
                        Cluster.Member::address,
                        member -> ask(
                                        member,
                                        ControlRoom.Table.class,
                                        MemberQueries.Topic.VIEW,
                                        ControlRoom.View.STATUS,
                                        List.of("", "1"))
                                .thenApply(table -> table.rows().get(0))
                                .exceptionally(silent -> Map.of())
                                .completeOnTimeout(Map.of(), STATUS_SECONDS, TimeUnit.SECONDS)));
        return Stream.concat(fellows.membership().members().stream(), asked.keySet().stream())
                .distinct()
                .map(address -> {
                    Optional<Cluster.Member> member = view.members().stream()
                            .filter(each -> each.address().equals(address))
                            .findAny();
                    Map<String, Object> status = Optional.ofNullable(asked.get(address))
                            .map(CompletableFuture::join)
                            .orElse(Map.of());
                    Row row = new Row()
                            .with("member", Addresses.host(address.getAddress()) + ':' + address.getPort())
                            .with("self", address.equals(fellows.membership().own()))
                            .with(
                                    "state",
                                    member.map(present -> stateOf(present, status))
                                            .orElse("absent"))
                            .with(
                                    "shards",
                                    member.map(present -> Collections.frequency(view.owners(), present.id()))
                                            .orElse(0));
                    FIGURES.forEach(figure -> row.with(figure, status.getOrDefault(figure, 0)));
                    return row.with("errors", status.getOrDefault("errors", List.of()));
                })
                .toList();
    }

    private static String stateOf(Cluster.Member member, Map<String, Object> status) {
        if (status.isEmpty()) {
            return "silent";
        }
        return !member.takesShards() ? "drained" : Boolean.TRUE.equals(status.get("ready")) ? "ready" : "not-ready";
    }

    @Override
    public String perform(ControlRoom.Operation operation, List<String> arguments) {
        if (arguments.isEmpty()
                || operation == ControlRoom.Operation.DRAIN
                || operation == ControlRoom.Operation.RESUME) {
            return own.perform(operation, arguments);
        }
        if (operation != ControlRoom.Operation.PATCH && operation != ControlRoom.Operation.UNPATCH) {
            return Sources.await(
                    ask(memberWith(arguments.get(0)), String.class, MemberQueries.Topic.ACT, operation, arguments));
        }
        if (fellows.view().members().size() < fellows.membership().members().size()) {
            throw new IllegalStateException(
                    "every member keeps the patches, so they cannot change while one is absent");
        }
        return askAll(String.class, MemberQueries.Topic.ACT, operation, arguments).stream()
                .map(Sources::await)
                .toList()
                .get(0);
    }

    /** Finds the member that runs the session of that name, or else the group of that name. */
    private Cluster.Member memberWith(String name) {
        return present().stream()
                .map(member -> Map.entry(
                        member, Sources.await(ask(member, Integer.class, MemberQueries.Topic.CLAIM, name, List.of()))))
                .filter(claim -> claim.getValue() > 0)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElseThrow(() -> new IllegalStateException("the cluster is moving it between members; try again"));
    }

    /** Collects the answers, leaving out members that do not know the subject. It throws only if no member knows it. */
    private static <T> List<T> awaitThoseThatKnow(List<CompletableFuture<T>> asked) {
        List<T> known = new ArrayList<>();
        IllegalArgumentException unknown = null;
        for (CompletableFuture<T> answer : asked) {
            try {
                known.add(Sources.await(answer));
            } catch (IllegalArgumentException notThere) {
                unknown = notThere;
            }
        }
        if (known.isEmpty() && unknown != null) {
            throw unknown;
        }
        return known;
    }

    @Override
    public List<ControlRoom.Traced> trace(ControlRoom.Subject subject, String name) {
        // Each member numbers its own packets, so the merged packets get new numbers from their times.
        AtomicLong last = new AtomicLong();
        return awaitThoseThatKnow(askAll(ControlRoom.Traced[].class, MemberQueries.Topic.TRACE, subject, List.of(name)))
                .stream()
                .flatMap(Arrays::stream)
                .sorted(Comparator.comparing(traced -> Instant.parse(traced.time())))
                .map(traced -> new ControlRoom.Traced(
                        last.updateAndGet(number -> Math.max(
                                number + 1, Instant.parse(traced.time()).toEpochMilli() * 1000)),
                        traced.time(),
                        traced.protocol(),
                        traced.party(),
                        traced.sent(),
                        traced.label(),
                        traced.text()))
                .toList();
    }

    /** Joins the members' captures one after another, without sorting the packets by time. */
    @Override
    public Capture capture(ControlRoom.Subject subject, String name) {
        List<Capture> parts =
                awaitThoseThatKnow(askAll(Capture.class, MemberQueries.Topic.CAPTURE, subject, List.of(name)));
        byte[] header = Pcap.fileHeader();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(header);
        parts.stream()
                .map(part -> Base64.getDecoder().decode(part.file()))
                .forEach(file -> out.write(file, header.length, file.length - header.length));
        return new Capture(
                Base64.getEncoder().encodeToString(out.toByteArray()),
                parts.stream().mapToInt(Capture::packets).sum());
    }
}
