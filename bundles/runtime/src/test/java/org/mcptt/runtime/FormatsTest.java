package org.mcptt.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.runtime.form.Format;

class FormatsTest {
    record Earlier(String name, List<Long> numbers) {}

    record Later(String name, List<Long> numbers, Optional<Instant> added) {}

    record Unplain(Runnable code) {}

    /** A line of that file may only grow at its end, and by optional components: members of two releases read each other. */
    @Test
    void theLayoutIsThePublishedOne() throws IOException {
        List<String> layout = Stream.of(Formats.PIECES, Formats.NOTES, Formats.REPLIES, Formats.COPIES)
                .flatMap(format -> format.layout().stream())
                .distinct()
                .sorted()
                .toList();
        Files.write(Path.of("target/cluster-format.txt"), layout);
        assertThat(Files.readAllLines(Path.of("../../docs/cluster-format.txt"))).isEqualTo(layout);
    }

    @Test
    void aCopyOnDiskInFormatOneIsRead() {
        Archive.Copy copy = Formats.COPIES.read(HexFormat.of()
                .parseHex("01" + "0000001d" + "010667726f757020" + "0100000007" + "010000000000000100"
                        + "0101016e02cafe"));
        assertThat(List.of(copy.name(), copy.shard(), copy.version())).containsExactly("group ", 7, 256L);
        assertThat(copy.values().get("n")).containsExactly(0xCA, 0xFE);
    }

    @Test
    void twoReleasesReadEachOthersRecords() {
        Format<Earlier> earlier = new Format<>(Earlier.class, Map.of());
        Format<Later> later = new Format<>(Later.class, Map.of());
        Earlier old = new Earlier("é".repeat(200), List.of(-1L, Long.MAX_VALUE));
        assertThat(later.read(earlier.write(old))).isEqualTo(new Later(old.name(), old.numbers(), Optional.empty()));
        assertThat(earlier.read(later.write(new Later(old.name(), old.numbers(), Optional.of(Instant.EPOCH)))))
                .isEqualTo(old);
    }

    @Test
    void whatIsCutShortOrOfALaterFormatOrAnUnknownKindIsRefused() {
        byte[] note = Formats.NOTES.write(new Note.Question("status"));
        for (int length = 0; length < note.length; length++) {
            byte[] cut = Arrays.copyOf(note, length);
            assertThatThrownBy(() -> Formats.NOTES.read(cut)).isInstanceOf(IllegalArgumentException.class);
        }
        note[2] = 'X';
        assertThatThrownBy(() -> Formats.NOTES.read(note)).hasMessage("this release does not know Xuestion");
        note[0] = 2;
        assertThatThrownBy(() -> Formats.NOTES.read(note)).hasMessage("this release does not know format 2");
    }

    @Test
    void onlyPlainDataHasAFormat() {
        assertThatThrownBy(() -> new Format<>(Unplain.class, Map.of()))
                .hasMessageContaining("Runnable is not plain data");
    }
}
