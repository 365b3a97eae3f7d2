package org.mcptt.console;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Counts wrong passwords. */
final class SignInRateLimit {
    private static final Duration PERIOD = Duration.ofMinutes(1);
    private static final int FOR_A_CLIENT = 10;

    /** A proxy that passes the client's own fields on would otherwise let it guess under ever new addresses. */
    private static final int FOR_A_NAME_THROUGH_PROXIES = 100;

    private static final int MAX_HELD = 100_000;
    private static final int MAX_NAME = 64;

    private record Guesses(int count, Instant since) {}

    /** In the order in which their periods began. */
    private final Map<String, Guesses> guesses = new LinkedHashMap<>();

    /** Counts an attempt before its password is tried, so that many at once get no more than their share. */
    synchronized void countAttempt(Client client, String user, Instant now) {
        while (!guesses.isEmpty()) {
            Map.Entry<String, Guesses> oldest = guesses.entrySet().iterator().next();
            if (guesses.size() < MAX_HELD
                    && oldest.getValue().since().plus(PERIOD).isAfter(now)) {
                break;
            }
            guesses.remove(oldest.getKey());
        }
        Map<String, Integer> limits = limits(client, user);
        limits.forEach((account, limit) -> {
            if (guesses.getOrDefault(account, new Guesses(0, now)).count() >= limit) {
                throw new HttpProblem(429, "Too many attempts. Wait a minute.");
            }
        });
        limits.keySet()
                .forEach(account -> guesses.merge(
                        account, new Guesses(1, now), (old, first) -> new Guesses(old.count() + 1, old.since())));
    }

    /**
     * Takes back only this attempt. Resetting the count would let a user who knows one password keep guessing another.
     */
    synchronized void uncountAttempt(Client client, String user) {
        limits(client, user)
                .keySet()
                .forEach(account ->
                        guesses.computeIfPresent(account, (same, old) -> new Guesses(old.count() - 1, old.since())));
    }

    private static Map<String, Integer> limits(Client client, String user) {
        Map<String, Integer> limits = new LinkedHashMap<>();
        client.rateLimitKeys().forEach(account -> limits.put(account, FOR_A_CLIENT));
        if (!client.forwarded().isEmpty()) {
            String name = user.strip().toLowerCase(Locale.ROOT);
            limits.put("user " + name.substring(0, Math.min(MAX_NAME, name.length())), FOR_A_NAME_THROUGH_PROXIES);
        }
        return limits;
    }
}
