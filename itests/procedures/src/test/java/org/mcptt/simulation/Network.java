package org.mcptt.simulation;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.MemoryGrid;
import org.mcptt.testkit.MemoryStore;
import org.mcptt.testkit.VirtualTime;
import org.mcptt.toolkit.net.Addresses;

/** The clock, the servers, and the core that carries requests between them and the radios. */
final class Network {
    final VirtualTime time = new VirtualTime();
    final MemoryGrid grid = new MemoryGrid(time);
    final MediaNetwork media = new MediaNetwork();
    final Scene.Layout layout;
    final Fleet fleet;
    final List<Server> servers = new ArrayList<>();
    final Map<String, Radio> radios = new LinkedHashMap<>();

    /** What the functions have thrown by mistake. */
    final List<Throwable> faults = new ArrayList<>();
    /** What has happened, for the report of a failure. Nothing is noted while it is null. */
    final List<String> log;

    private final Instant start = time.now();
    private final Map<String, Transaction> transactions = new HashMap<>();
    private int numbers;

    Network(Scene.Layout layout, List<String> log) {
        this.layout = layout;
        this.log = log;
        fleet = new Fleet(layout == Scene.Layout.PARTNERS);
        List<String> domains = switch (layout) {
            case SINGLE -> List.of(Fleet.HOME);
            case PARTNERS -> List.of(Fleet.HOME, Fleet.AWAY);
            case CLUSTER -> Collections.nCopies(3, Fleet.HOME);
        };
        domains.forEach(domain -> servers.add(new Server(domain, servers.size(), new MemoryStore(), this)));
        pass(layout == Scene.Layout.CLUSTER ? 3 : 0);
    }

    void pass(double seconds) {
        time.advance(Duration.ofMillis(Math.round(seconds * 1000)));
    }

    int nextNumber() {
        return ++numbers;
    }

    void note(Supplier<String> line) {
        if (log != null) {
            log.add("%8.3f %s".formatted(Duration.between(start, time.now()).toMillis() / 1000.0, line.get()));
        }
    }

    private static String gist(SipMessage message) {
        Map<String, String> fields = Wire.fieldsOf(message);
        fields.keySet().removeAll(Set.of("mcptt-client-id", "mcptt-access-token"));
        return (fields.isEmpty() ? "" : fields.toString().replaceAll("mcptt-|-ind|-id", ""))
                + message.headers()
                        .first("Warning")
                        .map(text -> text.substring(text.indexOf('"')))
                        .orElse("");
    }

    private Transaction begin(String name, String from, String to, SipRequest request, Consumer<SipResponse> sender) {
        boolean noted = !request.is("ACK") && !request.is("OPTIONS");
        String method = (request.is("INVITE") && request.to().tag().isPresent() ? "re-" : "") + request.method();
        if (noted) {
            note(() -> "    " + from + " > " + to + " " + method + " " + gist(request));
        }
        Transaction transaction = new Transaction(
                request,
                response -> {
                    if (noted && response.status() > 100) {
                        note(() -> "    " + from + " < " + to + " " + response.status() + " " + method + " "
                                + gist(response));
                    }
                    sender.accept(response);
                },
                time);
        transactions.put(name, transaction);
        return transaction;
    }

    Stream<Server> alive() {
        return servers.stream().filter(server -> server.alive);
    }

    void restart(Server old) {
        servers.set(old.number, new Server(old.domain, old.number, old.disk, this));
    }

    /** The members of a cluster take requests in turn. With no server up, the request times out. */
    private void toServer(String domain, String name, Transaction transaction, InetAddress source) {
        List<Server> up = alive().filter(server -> server.domain.equals(domain)).toList();
        List<Server> ready = up.size() < 2
                ? up
                : up.stream()
                        .filter(server -> server.engine.obstacles().isEmpty())
                        .toList();
        if (!up.isEmpty()) {
            Server server = ready.isEmpty() ? up.get(0) : ready.get(nextNumber() % ready.size());
            transaction.onCancel = () -> server.execute(() -> server.listener.onCancel(name, transaction.request));
            server.receive(name, transaction.request, source);
            if (transaction.request.is("INVITE") && !source.isLoopbackAddress()) {
                transaction.answer(SipResponse.of(100).answering(transaction.request, name));
            }
        }
    }

    void fromRadio(Radio radio, SipRequest request, Consumer<SipResponse> told) {
        String name = "r" + nextNumber();
        toServer(
                fleet.domainOf(radio.user),
                name,
                begin(name, radio.name, "server", request, told),
                InetAddress.getLoopbackAddress());
    }

    void fromServer(Server server, String name, SipRequest request) {
        Radio radio = radios.get(Wire.nameIn(request.headers().required("To")));
        Transaction transaction = begin(
                name,
                server.domain.substring(0, 3),
                radio == null ? "partner" : radio.name,
                request,
                response -> server.execute(() -> server.listener.onResponse(response)));
        if (radio == null) {
            String arrival = "p" + nextNumber();
            transactions.put(arrival, transaction);
            toServer(
                    server.domain.equals(Fleet.HOME) ? Fleet.AWAY : Fleet.HOME,
                    arrival,
                    transaction,
                    Addresses.required(Server.addressOf(server.domain)));
        } else {
            radio.reception.arrive(transaction);
        }
    }

    void respond(String name, SipResponse response) {
        time.execute(() -> transactions.get(name).answer(response));
    }

    void cancel(String name) {
        Optional.ofNullable(transactions.get(name)).ifPresent(Transaction::cancel);
    }
}
