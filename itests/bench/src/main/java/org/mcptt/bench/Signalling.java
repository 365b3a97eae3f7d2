package org.mcptt.bench;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mcptt.demo.FreePorts;

/** Rosters and calls, beside Kamailio. */
final class Signalling {
    static final int FETCHES = 2000;
    static final int JOINS = 500;
    static final int SECONDS = 4;
    private static final int CHANGES = 4;

    private final Stand stand;
    private final Generator sip;
    private final int peerPort = FreePorts.next();
    private final Radios peer;
    private String entityTag = "";
    private int notified;
    private int changes;

    Signalling(Stand stand) {
        this.stand = stand;
        sip = stand.sip;
        peer = new Radios(sip, peerPort, stand.radios.sink);
    }

    static Cpu.Work fetches(Stand stand, int port, UnaryOperator<String> target) throws IOException {
        return stand.sipp(
                "fetch.xml",
                port,
                FETCHES,
                SECONDS,
                stand.legs.stream().map(leg -> leg.user() + ';' + leg.group() + ';' + target.apply(leg.group())));
    }

    void fetch() throws IOException, InterruptedException {
        stand.warmUp();
        double ours = stand.cost("fetch", fetches(stand, stand.server.sipPort(), group -> "participating"));
        Process kamailio = stand.programs.kamailio("presence.cfg", peerPort, Map.of());
        sip.each(Stand.CALLS, call -> publish("g" + call, "", Stand.names("u", 5 * call, 5 * call + 5)));
        stand.report.compare(
                "Fetch a five-member roster",
                ours,
                "Kamailio",
                Stand.peerCost(fetches(stand, peerPort, group -> group), kamailio),
                1);
        stand.programs.stop(kamailio);
    }

    private void publish(String group, String replaced, List<String> users) {
        String roster = users.stream()
                .map(user -> "<user entity=\"sip:" + user + "@mcptt.example.org\"><endpoint entity=\"urn:uuid:"
                        + UUID.randomUUID() + "\"><status>connected</status></endpoint></user>")
                .collect(Collectors.joining(
                        "",
                        "<conference-info xmlns=\"urn:ietf:params:xml:ns:conference-info\" entity=\"sip:" + group
                                + "@mcptt.example.org\" state=\"full\" version=\"1\"><users>",
                        "</users></conference-info>"));
        String head = peer.head("PUBLISH", "sip:" + group + "@mcptt.example.org", "focus", sip.token())
                + "Event: conference\r\nExpires: 3600\r\n"
                + (replaced.isEmpty() ? "" : "SIP-If-Match: " + replaced + "\r\n");
        sip.ask(Generator.withBody(head, "application/conference-info+xml", roster), peer.server, response -> {
            Radios.accepted(response);
            entityTag = response.header("SIP-ETag");
        });
    }

    /** Kamailio is given a document of one user, which is the size of the server's partial roster. */
    void change() throws IOException, InterruptedException {
        List<Radios.Leg> crowd = new ArrayList<>();
        sip.each(
                Stand.USERS,
                i -> stand.radios.join(
                        "u" + i, "crowd", Radios.CHAT, Radios.sdp(stand.radios.sink, stand.radios.sink), crowd::add));
        try (LargeRequests wholeRosters = new LargeRequests(sip.port)) {
            subscribeAll(stand.radios, "participating", wholeRosters.callIds);
        }
        Deque<Radios.Leg> visitor = new ArrayDeque<>();
        double ours = stand.cost("change", changing(name -> {
            if (visitor.isEmpty()) {
                stand.radios.join(
                        name, "crowd", Radios.CHAT, Radios.sdp(stand.radios.sink, stand.radios.sink), visitor::add);
            } else {
                stand.radios.leave(visitor.remove());
            }
        }));
        sip.dialogs.clear();
        stand.radios.leave(crowd);
        sip.pause(1);

        Process kamailio = stand.programs.kamailio("presence.cfg", peerPort, Map.of());
        sip.each(1, once -> publish("crowd", "", List.of("u0")));
        subscribeAll(peer, "crowd", new HashSet<>());
        stand.report.compare(
                "One roster change to 500 subscribers",
                ours,
                "Kamailio",
                Stand.peerCost(changing(name -> publish("crowd", entityTag, List.of(name))), kamailio),
                0.7);
        stand.programs.stop(kamailio);
        sip.dialogs.clear();
    }

    private String visitor() {
        return "v" + changes / 2 % Stand.USERS;
    }

    private void subscribeAll(Radios to, String target, Set<String> told) {
        for (int i = 0; i < Stand.USERS; i++) {
            AtomicReference<String> last = new AtomicReference<>("");
            String callId = to.subscribe(target, "u" + i, "crowd", 3600, Radios::accepted, notify -> {
                boolean repeated = last.getAndSet(notify.header("CSeq")).equals(notify.header("CSeq"));
                if (!told.add(notify.header("Call-ID"))
                        && !repeated
                        && notify.text().contains("entity=\"sip:" + visitor() + '@')) {
                    notified++;
                }
            });
            sip.until("a subscriber has the roster", () -> told.contains(callId));
        }
    }

    private Cpu.Work changing(Consumer<String> change) {
        return () -> {
            for (int i = 0; i < CHANGES * SECONDS; i++, changes++) {
                long next = System.nanoTime() + 1_000_000_000 / CHANGES;
                notified = 0;
                change.accept(visitor());
                sip.until(
                        "every subscriber has the change",
                        () -> notified == Stand.USERS && sip.unanswered() == 0 && System.nanoTime() > next);
            }
            return CHANGES * SECONDS;
        };
    }

    private Cpu.Work joins(int port) throws IOException {
        return stand.sipp(
                "join.xml",
                port,
                JOINS,
                SECONDS,
                IntStream.range(0, Stand.USERS).mapToObj(i -> "v" + i + ";g" + i / 5));
    }

    void join() throws IOException, InterruptedException {
        double ours = stand.cost("join", joins(stand.server.sipPort()));
        int control = FreePorts.next();
        Process rtpengine = stand.programs.rtpengine(control);
        Process kamailio =
                stand.programs.kamailio("proxy.cfg", peerPort, Map.of("RTPENGINE", control, "CALLEE", sip.port));
        stand.report.compare(
                "Join and leave a chat call",
                ours,
                "Kamailio and rtpengine",
                Stand.peerCost(joins(peerPort), kamailio, rtpengine),
                1);
        List.of(kamailio, rtpengine).forEach(stand.programs::stop);
    }
}
