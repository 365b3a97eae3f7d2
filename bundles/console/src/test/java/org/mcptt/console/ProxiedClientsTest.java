package org.mcptt.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.toolkit.net.Networks;

/** The limit on wrong passwords, behind a proxy. */
class ProxiedClientsTest {
    private static final Networks PROXIES = Networks.parse("127.0.0.1,::1,10.0.0.9");

    private final SignInRateLimit limit = new SignInRateLimit();

    private static Client from(String peer, Map<String, String> fields) {
        return Client.of(peer, name -> fields.getOrDefault(name, ""), PROXIES);
    }

    private long guessesAllowed(String user, IntFunction<Client> clients) {
        return IntStream.range(0, 200)
                .filter(attempt -> {
                    try {
                        limit.countAttempt(clients.apply(attempt), user, Instant.EPOCH);
                        return true;
                    } catch (HttpProblem refused) {
                        return false;
                    }
                })
                .count();
    }

    /** N stands for a number that the client changes with each guess. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "127.0.0.1 | 203.0.113.N, 192.0.2.1 | ''",
                "127.0.0.1 | 203.0.113.N, 192.0.2.1, 10.0.0.9 | ''",
                "127.0.0.1 | 203.0.113.N, 127.0.0.1 | ''",
                "127.0.0.1 | 203.0.113.N, unknown | ''",
                "127.0.0.1 | 192.0.2.1:4N | ''",
                "[0:0:0:0:0:0:0:1] | 2001:db8::N | ''",
                "127.0.0.1 | 192.0.2.1 | for=203.0.113.N",
                "127.0.0.1 | 203.0.113.N | for=192.0.2.1;proto=https",
                "127.0.0.1 | '' | for=203.0.113.N;x=\", For=\"[2001:db8::1]:4N\"",
                "192.0.2.1 | 203.0.113.N | for=203.0.113.N"
            })
    void aClientCannotDodgeTheLimitNorUseUpAnothers(String peer, String forwardedFor, String forwarded) {
        assertThat(guessesAllowed(
                        "ann",
                        i -> from(
                                peer,
                                Map.of(
                                        "X-Forwarded-For", forwardedFor.replace("N", "" + i),
                                        "Forwarded", forwarded.replace("N", "" + i)))))
                .isEqualTo(10);

        assertThat(guessesAllowed("ann", i -> from("127.0.0.1", Map.of("X-Forwarded-For", "198.51.100.1"))))
                .isEqualTo(10);
    }

    @Test
    void aForgedFieldDoesNotCountAgainstTheAddressInIt() {
        guessesAllowed(
                "ann", i -> from("127.0.0.1", Map.of("X-Forwarded-For", "192.0.2.1", "Forwarded", "for=192.0.2.2")));

        assertThat(guessesAllowed("ann", i -> from("127.0.0.1", Map.of("X-Forwarded-For", "192.0.2.2"))))
                .isEqualTo(10);
    }

    @Test
    void throughAProxyThatPassesFieldsOnUncheckedEachNameStillHasALimit() {
        IntFunction<Client> forger = i -> from("127.0.0.1", Map.of("X-Forwarded-For", "203.0.113." + i));

        assertThat(guessesAllowed("ann", forger)).isEqualTo(100);
        assertThat(guessesAllowed("bob", forger)).isEqualTo(100);
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, X-Forwarded-Proto, HTTPS, true",
        "127.0.0.1, Forwarded, for=192.0.2.1;proto=https, true",
        "127.0.0.1, X-Forwarded-Proto, http, false",
        "192.0.2.1, X-Forwarded-Proto, https, false"
    })
    void onlyATrustedProxyCanSayThatTheClientUsedHttps(String peer, String field, String value, boolean secure) {
        assertThat(from(peer, Map.of(field, value)).secure()).isEqualTo(secure);
    }
}
