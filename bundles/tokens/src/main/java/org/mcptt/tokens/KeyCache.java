package org.mcptt.tokens;

import com.nimbusds.jose.jwk.JWKSet;
import java.io.IOException;
import java.text.ParseException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.threads.Daemons;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The issuer's keys, fetched on a dedicated thread. The last good set stays in use during an outage. */
final class KeyCache implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(KeyCache.class);
    /** Tokens with made-up key IDs cannot cause more than one fetch in this time. */
    private static final long FRESH_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final int MAX_WAIT_SECONDS = 4;

    private final Issuer issuer;
    private final ScheduledExecutorService fetcher =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("mcptt-jwks"));
    private volatile JWKSet keys = new JWKSet();
    private volatile Optional<String> problem = Optional.empty();
    private @Nullable CompletableFuture<Boolean> fetching;
    private long fetchedAt = System.nanoTime() - FRESH_NANOS;

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the executor stops.
    KeyCache(Issuer issuer) {
        this.issuer = issuer;
        fetcher.scheduleWithFixedDelay(this::refresh, 0, issuer.refresh().toSeconds(), TimeUnit.SECONDS);
    }

    Issuer issuer() {
        return issuer;
    }

    JWKSet keys() {
        return keys;
    }

    /** Why the last fetch failed, if it did. */
    Optional<String> problem() {
        return problem;
    }

    /** Starts a fetch or returns the one in progress. Returns empty if a fetch has only just ended. */
    synchronized Optional<CompletionStage<?>> refresh() {
        if (fetching == null && System.nanoTime() - fetchedAt >= FRESH_NANOS && !fetcher.isShutdown()) {
            CompletableFuture<Boolean> fetch = CompletableFuture.supplyAsync(this::fetch, fetcher)
                    .completeOnTimeout(false, MAX_WAIT_SECONDS, TimeUnit.SECONDS);
            CompletableFuture<Boolean> ended =
                    fetch.whenComplete((fetched, failure) -> end(Boolean.TRUE.equals(fetched)));
            fetching = ended.isDone() ? null : ended;
            return Optional.of(ended);
        }
        return Optional.ofNullable(fetching);
    }

    private synchronized void end(boolean fetched) {
        fetching = null;
        fetchedAt = System.nanoTime();
        if (!fetched && problem.isEmpty()) {
            problem = Optional.of("token.jwks: " + issuer.keys() + " does not answer in time");
        }
    }

    private boolean fetch() {
        try {
            keys = issuer.fetchKeys();
            problem = Optional.empty();
            return true;
        } catch (IOException | ParseException | RuntimeException failure) {
            String text = Syntax.printable("token.jwks: " + issuer.keys() + " cannot be read: " + failure.getMessage());
            if (problem.isEmpty()) {
                LOG.error("{}", text);
            }
            problem = Optional.of(text);
            return false;
        }
    }

    @Override
    public void close() {
        fetcher.shutdownNow();
    }
}
