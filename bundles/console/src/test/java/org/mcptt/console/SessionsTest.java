package org.mcptt.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The life of a sign-in, on a clock that the test moves. */
class SessionsTest {
    private Instant now = Instant.EPOCH;
    private final Sessions sessions =
            new Sessions((user, password) -> password.equals("right") ? Set.of(user) : Set.of(), () -> now);

    private int statusOf(String role, String password, String address) {
        try {
            return sessions.signIn(role, password, address).operator() ? 2 : 1;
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
        String idle = sessions.signIn("viewer", "right", "a").id();
        String busy = sessions.signIn("viewer", "right", "a").id();
        for (int i = 1; i < 72; i++) {
            now = now.plusSeconds(1200);
            assertThat(sessions.find(busy)).isPresent();
        }
        assertThat(sessions.find(idle)).isEmpty();
        now = now.plusSeconds(1200);
        assertThat(sessions.find(busy)).isEmpty();
    }
}
