package org.mcptt.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The life of a sign-in, on a clock that the test moves. */
class SessionsTest {
    private Instant now = Instant.EPOCH;
    private final Map<String, Set<String>> roles = new HashMap<>();
    private String rightPassword = "right";
    private int realmVersion;
    private final Sessions sessions = new Sessions(
            (user, password) -> password.equals(rightPassword) ? roles.getOrDefault(user, Set.of(user)) : Set.of(),
            () -> realmVersion,
            () -> now);

    private static Client at(String address) {
        return new Client(address, Map.of(), false);
    }

    private int statusOf(String role, String password, String address) {
        try {
            return sessions.signIn(role, password, at(address)).operator() ? 2 : 1;
        } catch (HttpProblem refused) {
            return refused.status;
        }
    }

    @Test
    void onlyViewersOperatorsAndAdministratorsGetIn() {
        assertThat(Stream.of("viewer", "operator", "admin", "ssh").map(role -> statusOf(role, "right", "a")))
                .containsExactly(1, 2, 2, 401);
    }

    @Test
    void anAddressGetsTenGuessesAMinuteHoweverOftenItAlsoSucceeds() {
        for (int i = 0; i < 10; i++) {
            assertThat(List.of(statusOf("viewer", "right", "a"), statusOf("admin", "wrong", "a")))
                    .containsExactly(1, 401);
        }
        assertThat(List.of(statusOf("admin", "right", "a"), statusOf("admin", "right", "b")))
                .containsExactly(429, 2);
        now = now.plusSeconds(60);
        assertThat(statusOf("admin", "right", "a")).isEqualTo(2);
    }

    @Test
    void aSessionEndsWhenItIsIdleAndAfterADayInAnyCase() {
        String idle = sessions.signIn("viewer", "right", at("a")).id();
        String busy = sessions.signIn("viewer", "right", at("a")).id();
        for (int i = 1; i < 72; i++) {
            now = now.plusSeconds(1200);
            assertThat(sessions.revalidate(busy, false)).isPresent();
        }
        assertThat(sessions.revalidate(idle, false)).isEmpty();
        now = now.plusSeconds(1200);
        assertThat(sessions.revalidate(busy, false)).isEmpty();
    }

    @Test
    void aRemovedUserCannotActAgainEvenIfTheyAreAddedBack() {
        String id = sessions.signIn("operator", "right", at("a")).id();
        roles.put("operator", Set.of());

        assertThat(sessions.revalidate(id, true)).isEmpty();
        roles.clear();
        assertThat(sessions.revalidate(id, true)).isEmpty();
    }

    @Test
    void aLostRoleTakesEffectAsSoonAsTheFileOfUsersChanges() {
        String id = sessions.signIn("operator", "right", at("a")).id();
        roles.put("operator", Set.of("viewer"));
        realmVersion++;

        assertThat(sessions.revalidate(id, false).orElseThrow().operator()).isFalse();
    }

    @Test
    void aPasswordThatChangedInAnotherRealmEndsTheSessionWithinTenSeconds() {
        String id = sessions.signIn("viewer", "right", at("a")).id();
        rightPassword = "changed";
        now = now.plusSeconds(10);

        assertThat(sessions.revalidate(id, false)).isEmpty();
    }
}
