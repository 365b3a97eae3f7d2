package org.mcptt.console;

import static java.util.Objects.requireNonNull;

import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Who is signed in, and who has guessed too often. */
final class Sessions {
    private static final Duration IDLE_TIME = Duration.ofMinutes(30);
    private static final Duration LIFE = Duration.ofHours(24);
    private static final Duration GUESS_TIME = Duration.ofMinutes(1);
    private static final int MAX_GUESSES = 10;
    private static final int MAX_HELD = 1000;

    /** One sign-in. The cookie holds its ID, and only the page's own script knows its CSRF token. */
    record Session(String id, String user, boolean operator, String csrf, Instant began) {}

    private record Use(Session session, Instant last) {}

    private record Guesses(int count, Instant since) {}

    private final BiFunction<String, String, Set<String>> realm;
    private final Supplier<Instant> clock;
    private final SecureRandom random = new SecureRandom();
    private final Map<String, Use> sessions = bounded();
    private final Map<String, Guesses> guesses = bounded();

    Sessions(BiFunction<String, String, Set<String>> realm, Supplier<Instant> clock) {
        this.realm = realm;
        this.clock = clock;
    }

    private static <V> Map<String, V> bounded() {
        return Collections.synchronizedMap(new LinkedHashMap<>(16, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<String, V> eldest) {
                return size() > MAX_HELD;
            }
        });
    }

    Session signIn(String user, String password, String address) {
        Instant now = clock.get();
        Guesses tried = requireNonNull(guesses.merge(
                address,
                new Guesses(1, now),
                (old, fresh) ->
                        old.since().plus(GUESS_TIME).isAfter(now) ? new Guesses(old.count() + 1, old.since()) : fresh));
        if (tried.count() > MAX_GUESSES) {
            throw new HttpProblem(429, "Too many attempts. Wait a minute.");
        }
        Set<String> roles = realm.apply(user, password);
        boolean operator = roles.contains("operator") || roles.contains("admin");
        if (!operator && !roles.contains("viewer")) {
            throw new HttpProblem(401, "The name or password is wrong, or the user is neither viewer nor operator.");
        }
        // Only this attempt is forgiven, or one's own password would buy more guesses at another's.
        guesses.computeIfPresent(address, (same, old) -> new Guesses(old.count() - 1, old.since()));
        Session session = new Session(token(), user, operator, token(), now);
        sessions.put(session.id(), new Use(session, now));
        return session;
    }

    private String token() {
        byte[] bits = new byte[32];
        random.nextBytes(bits);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bits);
    }

    Optional<Session> find(String id) {
        Instant now = clock.get();
        return Optional.ofNullable(sessions.computeIfPresent(
                        id,
                        (same, use) -> use.last().plus(IDLE_TIME).isAfter(now)
                                        && use.session().began().plus(LIFE).isAfter(now)
                                ? new Use(use.session(), now)
                                : null))
                .map(Use::session);
    }

    void signOut(Session session) {
        sessions.remove(session.id());
    }
}
