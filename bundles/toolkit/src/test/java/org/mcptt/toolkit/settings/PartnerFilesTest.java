package org.mcptt.toolkit.settings;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.function.Partner;

/** Partner files as operators save them, and their last good copies. */
class PartnerFilesTest {
    private static final String NAME = "mcptt.partner-aid.cfg";
    private static final String GOOD = "address = sip:127.0.0.2\nmutual-aid = true\n";

    @TempDir
    private Path folder;

    private PartnerFiles files;

    @BeforeEach
    void start() {
        files = new PartnerFiles(folder, Optional.of(folder.resolve("kept")));
    }

    private PartnerFiles.Loaded save(String text) throws IOException {
        Files.writeString(folder.resolve(NAME), text, UTF_16);
        return files.load("example.org");
    }

    @Test
    void anotherEncodingAndLetterCaseAreRead() throws IOException {
        assertThat(save(GOOD.replace("mutual-aid", "Mutual-Aid")).partners())
                .singleElement()
                .matches(Partner::mutualAid);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sorces = ::1 | 3: these keys are unknown: sorces; did you mean sources?",
                "probe-seconds = often | 3: probe-seconds: \"often\" is not a whole number"
            })
    void aBadLineIsNamed(String line, String problem) throws IOException {
        assertThat(save(GOOD + line).problems()).singleElement().asString().startsWith(NAME + ':' + problem);
    }

    @Test
    void aFileWithANearlyRightNameIsNamedAndASpareCopyIsNot() throws IOException {
        Files.writeString(folder.resolve(NAME + ".txt"), GOOD);
        Files.writeString(folder.resolve(NAME + ".bak"), GOOD);

        assertThat(files.load("example.org").warnings())
                .containsExactly(NAME + ".txt: the file is not read; name it mcptt.partner-<name>.cfg");
    }

    @Test
    void aRemovedPartnerDoesNotComeBackWithABrokenFile() throws IOException {
        save(GOOD);
        Files.delete(folder.resolve(NAME));
        files.load("example.org");

        assertThat(save("address =").partners()).isEmpty();
    }

    @Test
    void aVersionThatCouldNotBeCopiedIsStillTheLastGoodOne() throws IOException {
        save(GOOD);
        Path obstacle = Files.createDirectory(folder.resolve("kept/." + NAME));
        save(GOOD.replace("true", "false"));

        assertThat(save("address =").partners()).singleElement().matches(partner -> !partner.mutualAid());
        assertThat(files.copies().complaints()).singleElement().asString().contains(NAME + " is behind");

        Files.delete(obstacle);
        files.copies().retry();
        assertThat(files.copies().complaints()).isEmpty();
        start();
        assertThat(files.load("example.org").partners()).singleElement().matches(partner -> !partner.mutualAid());
    }
}
