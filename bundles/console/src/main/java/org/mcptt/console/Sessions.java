package org.mcptt.console;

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

/** Who is signed in. A sign-in holds only while the realm still takes its password. */
final class Sessions {
    private static final Duration IDLE_TIME = Duration.ofMinutes(30);
    private static final Duration LIFE = Duration.ofHours(24);
    private static final Duration RECHECK_TIME = Duration.ofSeconds(10);
    private static final int MAX_HELD = 1000;

    /** One sign-in. The cookie holds its ID, and only the page's own script knows its CSRF token. */
    record Session(String id, String user, boolean operator, String csrf, Instant began) {}

    /** JAAS can say what a user may do only by signing them in again, so the password stays in memory. */
    private static final class Entry {
        final String password;
        volatile Session session;
        volatile Instant used;
        volatile Instant checked;
        volatile Object realmVersion;

        Entry(Session session, String password, Object realmVersion) {
            this.session = session;
            this.password = password;
            this.realmVersion = realmVersion;
            used = session.began();
            checked = session.began();
        }
    }

    private final BiFunction<String, String, Set<String>> realm;
    private final Supplier<Object> realmVersion;
    private final Supplier<Instant> clock;
    private final SecureRandom random = new SecureRandom();
    private final SignInRateLimit guesses = new SignInRateLimit();
    private final Map<String, Entry> sessions = Collections.synchronizedMap(new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Entry> eldest) {
            return size() > MAX_HELD;
        }
    });

    Sessions(BiFunction<String, String, Set<String>> realm, Supplier<Object> realmVersion, Supplier<Instant> clock) {
        this.realm = realm;
        this.realmVersion = realmVersion;
        this.clock = clock;
    }

    Session signIn(String user, String password, Client client) {
        Instant now = clock.get();
        guesses.countAttempt(client, user, now);
        Object version = realmVersion.get();
        Set<String> roles = realm.apply(user, password);
        if (!mayView(roles)) {
            throw new HttpProblem(401, "The name or password is wrong, or the user is neither viewer nor operator.");
        }
        guesses.uncountAttempt(client, user);
        Session session = new Session(token(), user, mayAct(roles), token(), now);
        sessions.put(session.id(), new Entry(session, password, version));
        return session;
    }

    private static boolean mayAct(Set<String> roles) {
        return roles.contains("operator") || roles.contains("admin");
    }

    private static boolean mayView(Set<String> roles) {
        return mayAct(roles) || roles.contains("viewer");
    }

    private String token() {
        byte[] bits = new byte[32];
        random.nextBytes(bits);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bits);
    }

    /** The realm is asked again before every action, when its file has changed, and every few seconds. */
    Optional<Session> revalidate(String id, boolean acting) {
        Instant now = clock.get();
        Entry held = sessions.get(id);
        if (held == null
                || !held.used.plus(IDLE_TIME).isAfter(now)
                || !held.session.began().plus(LIFE).isAfter(now)) {
            sessions.remove(id);
            return Optional.empty();
        }
        Session session = held.session;
        Object version = realmVersion.get();
        if (acting
                || !version.equals(held.realmVersion)
                || !held.checked.plus(RECHECK_TIME).isAfter(now)) {
            Set<String> roles = realm.apply(session.user(), held.password);
            if (!mayView(roles)) {
                sessions.remove(id);
                return Optional.empty();
            }
            session = new Session(id, session.user(), mayAct(roles), session.csrf(), session.began());
            held.session = session;
            held.realmVersion = version;
            held.checked = now;
        }
        held.used = now;
        return Optional.of(session);
    }

    void signOut(Session session) {
        sessions.remove(session.id());
    }
}
