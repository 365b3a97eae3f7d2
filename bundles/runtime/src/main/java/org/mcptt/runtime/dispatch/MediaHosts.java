package org.mcptt.runtime.dispatch;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.sip.Body;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.threads.Daemons;

/**
 * Puts addresses in place of the host names in a session description (RFC 4566 clause 5.7), so that nothing later has to
 * wait for DNS. A name that is not found in time stays, and its section cannot be used.
 */
final class MediaHosts {
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Duration MEMORY = Duration.ofSeconds(30);
    private static final int MAX_NAMES = 1024;
    private static final int MAX_LOOKUPS = 4;

    private record Known(CompletableFuture<String> address, Instant until) {}

    private final Scheduler scheduler;
    private final Map<String, Known> names = new ConcurrentHashMap<>();
    private final Executor threads = new ThreadPoolExecutor(
            0,
            MAX_LOOKUPS,
            5,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            Daemons.named("mcptt-media-hosts"),
            new ThreadPoolExecutor.DiscardPolicy());

    MediaHosts(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** It throws {@link NotYetException} while a name is being looked up. */
    Body resolved(Body body) {
        boolean named = body.find(Sdp.class)
                .filter(sdp -> sdp.media().stream().anyMatch(MediaHosts::hasName))
                .isPresent();
        return named
                ? body.mapping(
                        Sdp.class,
                        sdp -> sdp.mapping(section ->
                                hasName(section) ? section.at(addressOf(section.address()), section.port()) : section))
                : body;
    }

    private static boolean hasName(Sdp.Media section) {
        String host = section.address();
        return section.port() != 0
                && !host.contains(":")
                && !host.endsWith(".invalid")
                && host.chars().anyMatch(Character::isLetter);
    }

    private String addressOf(String name) {
        Instant now = scheduler.now();
        names.values().removeIf(known -> known.until().isBefore(now));
        if (names.size() >= MAX_NAMES && !names.containsKey(name)) {
            return name;
        }
        CompletableFuture<String> address = names.computeIfAbsent(
                        name, unknown -> new Known(lookUp(name), now.plus(MEMORY)))
                .address();
        if (!address.isDone()) {
            throw new NotYetException(address);
        }
        return address.join();
    }

    private CompletableFuture<String> lookUp(String name) {
        CompletableFuture<String> address = new CompletableFuture<>();
        threads.execute(() -> {
            try {
                address.complete(Addresses.digits(InetAddress.getByName(name)));
            } catch (UnknownHostException unknown) {
                address.complete(name);
            }
        });
        return address.completeOnTimeout(name, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }
}
