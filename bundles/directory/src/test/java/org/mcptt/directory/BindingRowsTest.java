package org.mcptt.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** bindings.csv, row by row. */
class BindingRowsTest extends WithFiles {
    private static final String HEADER = "public-identity,mcptt-id,answer-mode\n";
    private static final String ANN = "sip:ann@ims,sip:ann@mc,auto\n";
    private static final String BOB = "sip:bob@ims,sip:bob@mc,manual\n";
    private static final String STOLEN = "sip:stolen@ims,sip:bob@mc,auto\n";
    private static final String NEW = "sip:new@ims,sip:new@mc,auto\n";

    private DocumentDirectory running;

    @BeforeEach
    void startWithThreeRadios() throws IOException {
        write("bindings.csv", HEADER + STOLEN + BOB + ANN);
        running = load();
    }

    private void save(String text) throws IOException {
        write("bindings.csv", text);
        running.reload();
    }

    private static List<String> rows(DocumentDirectory directory) {
        return directory.boundUsers().stream()
                .flatMap(user -> directory.bindings(user).stream())
                .map(row -> (row.identity() + "," + row.user() + ',' + row.answerMode() + '\n').toLowerCase())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sip:bob@ims,sip:bob@mc,manaul",
                "sip:bob@ims,bob,manual",
                "sip:bob@ims",
                "bob@ims,bob@mc,manual",
                "sip:bob.ims,sip:bob@mc,manual",
                "sip:bob@ims;sip:bob@mc;manual",
                "sip:bob@ims,sip:bob@mc,manual,x",
                "\"sip:bob@ims,sip:bob@mc,manual",
                "sip:ann@ims,sip:bob@mc,manual"
            })
    void goodRowsAndRemovalsApplyAndABadRowKeepsItsOwnLastGoodVersion(String typo) throws IOException {
        save(HEADER + typo + '\n' + ANN + NEW);

        for (DocumentDirectory directory : List.of(running, load(), load())) {
            assertThat(rows(directory)).containsExactlyInAnyOrder(ANN, BOB, NEW);
            assertThat(directory.complaints())
                    .singleElement()
                    .asString()
                    .startsWith("bindings.csv:2: ")
                    .endsWith("its last good version stays in force: sip:bob@ims is sip:bob@mc");
        }
    }

    @Test
    void aBadRowForANewRadioDoesNotKeepTheOneThatItReplaces() throws IOException {
        save(HEADER + BOB + "sip:spare@ims,sip:bob@mc,atuo\n");

        assertThat(rows(running)).containsExactly(BOB);
        assertThat(running.complaints()).singleElement().asString().endsWith("the row is left out");
    }

    @Test
    void aNoteMayRunOverLinesButCannotSwallowARow() throws IOException {
        save(HEADER.replace("\n", ",note\n")
                + ANN.replace("\n", ",\"two\nlines\"\n")
                + BOB.replace("\n", ",\"open\n")
                + NEW.replace("\n", ",19\"\n"));

        assertThat(rows(running)).containsExactlyInAnyOrder(ANN, BOB, NEW);
        assertThat(running.complaints()).singleElement().asString().startsWith("bindings.csv:4: a quotation mark");
    }

    @Test
    void underAMisspeltHeaderNoRowIsRead() throws IOException {
        save("mcptt-id,public-identty\nsip:ann@mc,sip:ann@ims\n");

        assertThat(rows(running)).containsExactlyInAnyOrder(STOLEN, BOB, ANN);
        assertThat(running.complaints()).singleElement().asString().contains(":1: ", "did you mean public-identity?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"answer", "anwser-mode", "pickup", ""})
    void aColumnThatSeemsToBeTheAnswerModeIsNamed(String title) throws IOException {
        save(HEADER.replace("answer-mode", title) + ANN);

        assertThat(rows(running)).containsExactly(ANN);
        assertThat(running.complaints())
                .containsExactly("bindings.csv:1: the column \"" + title
                        + "\" is unknown, and has no effect; did you mean answer-mode?");
    }

    /** A folder in the place of the half-written copy fails the write as a full disk does. */
    private Path blockTheCopy() throws IOException {
        return Files.createDirectory(home.resolve("state/last-good-1/.bindings.csv"));
    }

    @Test
    void aCopyThatIsBehindIsNamedAndWrittenOnceItCanBe() throws IOException {
        Path obstacle = blockTheCopy();
        running.start(Map.of());
        try {
            save(HEADER + BOB + ANN);
            assertThat(running.complaints()).anyMatch(line -> line.contains("bindings.csv is behind"));
            save("");

            Files.delete(obstacle);
            await().until(() -> running.complaints().stream().noneMatch(line -> line.contains("is behind")));
            assertThat(rows(load())).containsExactlyInAnyOrder(BOB, ANN);
        } finally {
            running.stop();
        }
    }

    @Test
    void aRestartBeforeTheCopyHasCaughtUpSaysSoAndATypoBringsNoRadioBack() throws IOException {
        blockTheCopy();
        save(HEADER + BOB + ANN);

        write("bindings.csv", "");
        assertThat(load().complaints()).singleElement().asString().contains("from a copy that is behind");
        write("bindings.csv", HEADER + BOB + ANN.replace("auto", "atuo"));
        assertThat(rows(load())).containsExactlyInAnyOrder(BOB, ANN);
    }

    @Test
    void aFileDeletedWhileTheServerWasStoppedDoesNotComeBackWithABrokenOne() throws IOException {
        Files.delete(document("bindings.csv"));
        load();
        write("bindings.csv", "");

        assertThat(rows(load())).isEmpty();
    }
}
