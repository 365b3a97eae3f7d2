package org.mcptt.transport.nexthop;

import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.socket.EventLoops;

/**
 * Knows the servers of each next hop. Only the first request for a name waits for DNS: later ones use the last answer
 * while the next is fetched, and for as long as the name servers are silent. It runs on the event loop.
 */
final class Locator {
    private static final int MAX_NAMES = 4096;
    private static final long NOTHING_FOUND_NANOS = TimeUnit.SECONDS.toNanos(5);

    private record Question(SipUri hop, List<String> transports, List<InetSocketAddress> nameServers) {}

    /** The last DNS answer for a name, and the callbacks that wait for the next answer. */
    private static final class Known {
        final List<Consumer<List<Target>>> waiting = new ArrayList<>();
        List<Dns.Server> servers = List.of();
        long expires = System.nanoTime();
        boolean asking;
    }

    private final EventLoop loop;
    private final Executor blocking;
    private final Map<Question, Known> known = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Question, Known> eldest) {
            return size() > MAX_NAMES;
        }
    };

    Locator(EventLoop loop, Executor blocking) {
        this.loop = loop;
        this.blocking = blocking;
    }

    /** Calls back with the targets in the order in which to try them. */
    void locate(SipUri hop, List<String> transports, List<InetSocketAddress> nameServers, Consumer<List<Target>> then) {
        Question question = new Question(hop, transports, nameServers);
        Known entry = known.computeIfAbsent(question, first -> new Known());
        if (!entry.asking && System.nanoTime() - entry.expires >= 0) {
            entry.asking = true;
            EventLoops.run(blocking, () -> {
                Dns.Answer answer = new Dns(nameServers).locate(question.hop(), transports);
                EventLoops.run(loop, () -> learn(entry, answer));
            });
        }
        if (entry.asking && entry.servers.isEmpty()) {
            entry.waiting.add(then);
        } else {
            then.accept(ordered(entry.servers));
        }
    }

    private static void learn(Known entry, Dns.Answer answer) {
        List<Dns.Server> found = answer.servers().stream()
                .filter(server -> !server.targets().isEmpty())
                .toList();
        if (!answer.failed() || entry.servers.isEmpty()) {
            entry.servers = found;
        }
        entry.asking = false;
        entry.expires = System.nanoTime()
                + (found.isEmpty() ? NOTHING_FOUND_NANOS : answer.life().toNanos());
        List<Consumer<List<Target>>> told = List.copyOf(entry.waiting);
        entry.waiting.clear();
        told.forEach(each -> each.accept(ordered(entry.servers)));
    }

    /**
     * Orders servers by priority and then at random, so that each comes first in proportion to its weight (RFC 2782).
     */
    private static List<Target> ordered(List<Dns.Server> servers) {
        return servers.stream()
                .map(server -> Map.entry(
                        server, ThreadLocalRandom.current().nextExponential() / Math.max(0.001, server.weight())))
                .sorted(Comparator.<Map.Entry<Dns.Server, Double>>comparingInt(
                                drawn -> drawn.getKey().rank())
                        .thenComparing(Map.Entry::getValue))
                .flatMap(drawn -> drawn.getKey().targets().stream())
                .toList();
    }
}
