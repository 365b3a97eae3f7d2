package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.demo.ServerProcess;

/** bin/mcptt check, in an unpacked distribution with no server running. */
class CheckIT {
    @TempDir
    private Path home;

    private ServerProcess unpacked;

    @BeforeEach
    void unpack() throws IOException, InterruptedException {
        unpacked = new ServerProcess(Outside.ARCHIVE, home);
    }

    @AfterEach
    void forget() {
        unpacked.close();
    }

    /** The output, and then the exit status. */
    private List<String> mcptt(String arguments) throws IOException, InterruptedException {
        return Outside.run("/bin/sh", "-c", "\"$0\"/bin/mcptt " + arguments + " 2>&1; echo $?", home.toString())
                .lines()
                .toList();
    }

    private void edit(String file, String from, String to) throws IOException {
        Path path = home.resolve("etc/mcptt/" + file);
        Files.writeString(path, Files.readString(path).replace(from, to));
    }

    @Test
    void theShippedConfigurationIsCleanAndCheckingLeavesNothing() throws IOException, InterruptedException {
        assertThat(mcptt("check")).containsExactly("0 errors, 0 warnings", "0");
        assertThat(mcptt("check --list \"$0\"/etc/mcptt"))
                .contains("binding sip:chief1@ims.example.org is sip:chief1@mcptt.example.org, answer mode Manual");
        assertThat(home.resolve("state")).doesNotExist();
    }

    @Test
    void faultsInFilesAndBetweenThemAreNamedWithTheirLines() throws IOException, InterruptedException {
        edit("users/engine2.xml", "sip:fireground@", "sip:firegound@");
        edit("users/ladder1.xml", "sip:fireground@", "sip:command@");
        edit("service.xml", "PT4S</T1-", "4</T1-");
        edit("routes/classify.xml", "<to uri=\"direct:controlling-function", "<to uri=\"direct:typo");
        Files.delete(home.resolve("etc/mcptt/users/dispatch.xml"));
        unpacked.set("sip.trusetd", "10.0.0.0/8");

        List<String> report = mcptt("check");

        assertThat(report)
                .endsWith("5 errors, 4 warnings", "1")
                .contains(
                        "warning: "
                                + placeOf("../mcptt.server.cfg", "sip.trusetd").substring("../".length())
                                + ": the key sip.trusetd is unknown, and has no effect; did you mean sip.trusted?",
                        "error: bindings.csv:6: sip:dispatch@mcptt.example.org has no profile in users/",
                        "error: " + placeOf("users/engine2.xml", "sip:firegound@")
                                + ": the implicit affiliation sip:firegound@mcptt.example.org has no document in groups/",
                        "error: " + placeOf("users/ladder1.xml", "sip:command@")
                                + ": the implicit affiliation sip:command@mcptt.example.org does not list sip:ladder1@mcptt.example.org in groups/command.xml");
        assertThat(String.join("\n", report))
                .containsPattern("service.xml:\\d+: <T1-end-of-rtp-media> must be a duration")
                .containsPattern("classify.xml:\\d+: no route starts from direct:typo");
    }

    private String placeOf(String file, String text) throws IOException {
        List<String> lines = Files.readAllLines(home.resolve("etc/mcptt").resolve(file));
        return file + ":"
                + (lines.stream().takeWhile(line -> !line.contains(text)).count() + 1);
    }

    @Test
    void aByteOrderMarkInTheSettingsIsRead() throws IOException, InterruptedException {
        Files.writeString(home.resolve("etc/mcptt.server.cfg"), "\uFEFFdomain = fire.example.org");

        assertThat(mcptt("check --list"))
                .endsWith("0 errors, 0 warnings", "0")
                .anyMatch(line -> line.contains("sip:participating@fire.example.org"));
    }

    @Test
    void aWrongValueAndAWrongFolderAreNamed() throws IOException, InterruptedException {
        unpacked.set("sip.trusted", "10.0.0.0/40");

        assertThat(mcptt("check"))
                .containsExactly(
                        "error: mcptt.server.cfg: sip.trusted: \"10.0.0.0/40\" has no valid prefix length",
                        "1 errors, 0 warnings",
                        "1");
        assertThat(mcptt("check \"$0\"/lib")).endsWith("2");
    }
}
