package org.mcptt.runtime.membership;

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
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.runtime.form.Format;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.PlainData;

class FormatsTest {
    record Earlier(String name, List<Long> numbers) {}

    record Later(String name, List<Long> numbers, Optional<Instant> added) {}

    record Unplain(Runnable code) {}

    /**
     * A line of that file may only grow at its end, and by optional components: members of two releases read each
     * other.
     */
    @Test
    void theLayoutIsThePublishedOne() throws IOException {
        List<String> layout = Stream.of(Formats.ENTRIES, Formats.REQUESTS, Formats.REPLIES, Formats.COPIES)
                .flatMap(format -> format.layout().stream())
                .distinct()
                .sorted()
                .toList();
        Files.write(Path.of("target/cluster-format.txt"), layout);
        assertThat(Files.readAllLines(Path.of("../../docs/cluster-format.txt"))).isEqualTo(layout);
    }

    @Test
    void aCopyOnDiskInFormatOneIsRead() {
        DiskCopy copy = Formats.COPIES.read(HexFormat.of()
                .parseHex("01" + "0000001d" + "010667726f757020" + "0100000007" + "010000000000000100"
                        + "0101016e02cafe"));
        assertThat(List.of(copy.name(), copy.shard(), copy.version())).containsExactly("group ", 7, 256L);
        assertThat(copy.values().get("n")).containsExactly(0xCA, 0xFE);
    }

    @Test
    void twoReleasesReadEachOthersRecords() {
        Format<Earlier> earlier = PlainData.formatOf(Earlier.class);
        Format<Later> later = PlainData.formatOf(Later.class);
        Earlier old = new Earlier("é".repeat(200), List.of(-1L, Long.MAX_VALUE));
        assertThat(later.read(earlier.write(old))).isEqualTo(new Later(old.name(), old.numbers(), Optional.empty()));
        assertThat(earlier.read(later.write(new Later(old.name(), old.numbers(), Optional.of(Instant.EPOCH)))))
                .isEqualTo(old);
    }

    @Test
    void whatIsCutShortOrOfALaterFormatOrAnUnknownKindIsRefused() {
        byte[] note = Formats.REQUESTS.write(new MemberRequest.Question("status"));
        for (int length = 0; length < note.length; length++) {
            byte[] cut = Arrays.copyOf(note, length);
            assertThatThrownBy(() -> Formats.REQUESTS.read(cut)).isInstanceOf(IllegalArgumentException.class);
        }
        note[2] = 'X';
        assertThatThrownBy(() -> Formats.REQUESTS.read(note)).hasMessage("this release does not know Xuestion");
        note[0] = 2;
        assertThatThrownBy(() -> Formats.REQUESTS.read(note)).hasMessage("this release does not know format 2");
    }

    @Test
    void onlyPlainDataHasAFormat() {
        assertThatThrownBy(() -> PlainData.formatOf(Unplain.class)).hasMessageContaining("Runnable is not plain data");
    }

    /** The bytes were written by the release whose keys named a role, where they now name a procedure. */
    @Test
    void theKeysOfTheFirstReleaseAreReadAndWritten() {
        Map<String, MemberRequest> written = Map.of(
                "010753746174654f660000001f010000001a010f4e4f4e5f434f4e54524f4c4c494e4701077369703a674078",
                new MemberRequest.StateOf(new Key("non-controlling", "sip:g@x")),
                "010b416c6961734368616e6765000000230100000018010d50415254494349504154494e4701077369703a754078010001010161",
                new MemberRequest.AliasChange(new Key("participating", "sip:u@x"), Set.of(), Set.of("a")));
        written.forEach((hex, request) -> {
            assertThat(Formats.REQUESTS.read(HexFormat.of().parseHex(hex))).isEqualTo(request);
            assertThat(HexFormat.of().formatHex(Formats.REQUESTS.write(request)))
                    .isEqualTo(hex);
        });
    }
}
