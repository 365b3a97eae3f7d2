package org.mcptt.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.settings.KnownKeys;

/** Which keys are in force as a file is edited, and after a restart. */
class KeptSettingsTest {
    private static final Map<String, Object> GOOD = Map.of("sip.listen", "udp:[::1]:5070", "domain", "a.example");

    @TempDir
    private Path copies;

    private KeptSettings started() {
        return new KeptSettings(KnownKeys.SERVER, copies, LastGoodCopies.ofSecrets());
    }

    @ParameterizedTest
    @ValueSource(strings = {"sip.lisen", "listener", ";sip.listen"})
    void aKeyThatAnUnknownOneReplacedKeepsItsValueWhileOtherChangesApply(String unknown) {
        KeptSettings running = started();
        running.take(GOOD);
        Map<String, Object> edited = Map.of(unknown, "udp:[::1]:9", "domain", "b.example");

        for (KeptSettings settings : new KeptSettings[] {running, running, started()}) {
            assertThat(settings.take(edited))
                    .containsEntry("sip.listen", "udp:[::1]:5070")
                    .containsEntry("domain", "b.example");
            assertThat(settings.complaint().orElseThrow()).endsWith("while it has an unknown key: sip.listen");
        }
        assertThat(started().take(edited)).containsEntry("sip.listen", "udp:[::1]:5070");
        assertThat(running.take(Map.of("domain", "b.example"))).containsOnlyKeys("domain");
        assertThat(running.complaint()).isEmpty();
    }

    @Test
    void anUnknownKeyThatHasLongBeenThereDoesNotKeepAnotherFromBeingRemoved() {
        KeptSettings settings = started();
        settings.take(Map.of("note", "x", "domain", "a.example", "sip.trusted", "10.0.0.0/8"));

        assertThat(settings.take(Map.of("note", "x", "domain", "a.example"))).doesNotContainKey("sip.trusted");
    }

    @Test
    void atAFirstStartAMisspeltKeyStandsForTheLikelyOne() {
        assertThat(started().take(Map.of("sip.lisen", "udp:[::1]:9"))).containsEntry("sip.listen", "udp:[::1]:9");
    }

    @Test
    void anotherLetterCaseIsRead() {
        assertThat(started().take(Map.of("SIP.Listen", "x", "MBMS.North.TMGI", "y")))
                .containsOnlyKeys("sip.listen", "mbms.North.tmgi");
    }

    @Test
    void anEmptiedFileKeepsItsKeysAcrossARestartInACopyThatOthersCannotRead() throws IOException {
        Map<String, Object> keys = Map.of("cluster.secret", " a\\b#ü=", "domain", "a.example");
        started().take(keys);

        assertThat(started().take(Map.of())).isEqualTo(keys);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(copies.resolve("mcptt.server.cfg"))))
                .isEqualTo("rw-------");
    }
}
