package org.mcptt.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.directory.Group;
import org.mcptt.api.id.GroupId;

/** state/patches.txt after it was damaged. */
class PatchFileTest extends WithFiles {
    private static final GroupId PATCH = new GroupId("sip:patch@mc");
    private static final List<GroupId> CONSTITUENTS = List.of(new GroupId("sip:one@mc"), new GroupId("sip:two@mc"));
    private static final String WHOLE = "format 1\nsip:patch@mc sip:one@mc sip:two@mc\n";

    private Path file;

    @BeforeEach
    void patch() throws IOException {
        write("groups/one.xml", shipped("groups/station.xml").replaceAll("sip:station@[\\w.]+", "sip:one@mc"));
        load().patch(PATCH, CONSTITUENTS);
        file = home.resolve("state/patches.txt");
    }

    @Test
    void aFileCutToAnyLengthIsNamedAndNeverGivesAnotherPatch() throws IOException {
        assertThat(Files.readString(file)).isEqualTo(WHOLE);
        for (int length = 0; length < WHOLE.length(); length++) {
            Files.writeString(file, WHOLE.substring(0, length));

            DocumentDirectory restarted = load();

            boolean endsWithALine = length == "format 1\n".length();
            assertThat(restarted.complaints())
                    .singleElement()
                    .asString()
                    .contains(
                            endsWithALine ? "has lost the patches [sip:patch@mc]" : "last good version stays in force");
            assertThat(restarted
                            .group(PATCH)
                            .document()
                            .map(Group::constituents)
                            .orElse(List.of()))
                    .isEqualTo(endsWithALine ? List.of() : CONSTITUENTS);
        }
    }

    @Test
    void aMissingFileIsNamed() throws IOException {
        Files.delete(file);

        assertThat(load().complaints()).singleElement().asString().contains("has lost the patches [sip:patch@mc]");
    }

    @Test
    void theNextChangeMendsADamagedFileButNeverReplacesOneOfALaterFormat() throws IOException {
        Files.writeString(file, "format 2\n");
        assertThatThrownBy(() -> load().unpatch(PATCH)).hasMessageContaining("patches.txt:1");

        Files.writeString(file, "form");
        DocumentDirectory restarted = load();
        restarted.unpatch(PATCH);

        assertThat(restarted.complaints()).isEmpty();
        assertThat(load().complaints()).isEmpty();
        assertThat(file).hasContent("format 1");
    }
}
