package org.mcptt.directory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.api.directory.Group;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;

/** Files as operators save them. */
class FilesTest {
    private static final GroupId YARD = new GroupId("sip:yard@example.org");
    private static final String GROUP = """
            <?xml version="1.0" encoding="UTF-8"?>
            <group xmlns="urn:oma:xml:poc:list-service" xmlns:gi="urn:3gpp:ns:mcpttGroupInfo:1.0">
              <list-service uri="sip:yard@example.org">
                <display-name>Löschzug</display-name>
                <list>
                  <entry uri="sip:ann@example.org"><gi:user-priority>5</gi:user-priority></entry>
                </list>
                <gi:on-network-hang-timer>PT30S</gi:on-network-hang-timer>
              </list-service>
            </group>
            """;
    private static final String BINDINGS =
            "public-identity,mcptt-id\nsip:a@ims.example.org,sip:ann@example.org\nsip:b@ims.example.org,sip:bob@example.org\n";

    @TempDir
    private Path folder;

    private void write(String name, byte[] content) throws IOException {
        Files.createDirectories(folder.resolve("etc/" + name).getParent());
        Files.move(
                Files.write(folder.resolve("next"), content),
                folder.resolve("etc/" + name),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private DocumentDirectory load(String name, byte[] content) throws IOException {
        write(name, content);
        return new DocumentDirectory(folder.resolve("etc"), Optional.empty());
    }

    static Stream<byte[]> groups() {
        return Stream.of(
                ("\uFEFF" + GROUP).getBytes(UTF_8),
                ("\uFEFF" + GROUP).getBytes(StandardCharsets.UTF_16LE),
                GROUP.replace("UTF-8", "UTF-16").getBytes(StandardCharsets.UTF_16BE),
                GROUP.replace("UTF-8", "windows-1252").getBytes(ISO_8859_1),
                GROUP.replace("UTF-8", "utf-16").getBytes(UTF_8),
                ("\n " + GROUP.replace("\n", "\r\n")).getBytes(UTF_8),
                GROUP.replace("gi:", "x:").replace(":gi", ":x").getBytes(UTF_8),
                GROUP.replace("<list>", "<list><colour>red</colour><!-- crew -->")
                        .getBytes(UTF_8),
                GROUP.replace(">5<", ">\n 5\u00A0<")
                        .replace("\"sip:ann@example.org", "\" SIP:ann@Example.ORG ")
                        .replace("PT30S", "P0Y0M0DT0H0M30.000S")
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("groups")
    void aGroupIsTheSameHoweverItWasSaved(byte[] variant) throws IOException {
        Group clean = load("groups/yard.xml", GROUP.getBytes(UTF_8))
                .group(YARD)
                .document()
                .orElseThrow();
        assertThat(clean.displayName()).isEqualTo("Löschzug");
        assertThat(clean.member(new McpttId("sip:ann@example.org"))
                        .orElseThrow()
                        .priority())
                .isEqualTo(5);

        assertThat(load("groups/yard.xml", variant).group(YARD).document()).contains(clean);
    }

    static Stream<byte[]> bindings() {
        return Stream.of(
                ("\uFEFF" + BINDINGS.replace("\n", "\r\n")).getBytes(UTF_8),
                BINDINGS.replace(',', '\t').getBytes(StandardCharsets.UTF_16),
                ("sep=;\n" + BINDINGS.replace(',', ';')).getBytes(UTF_8),
                ("Radios of Löschzug 1, March,\n\n" + BINDINGS.replace("\n", "\n,\n\n")).getBytes(ISO_8859_1),
                BINDINGS.replaceAll("([^,\n]+)", " \"$1\" ").getBytes(UTF_8),
                BINDINGS.replaceAll("(.*),(.*)", "$2,note,$1").getBytes(UTF_8),
                BINDINGS.replace("public-identity,mcptt-id", "Public Identity,MCPTT_ID")
                        .replace("ims.example", "IMS.Example")
                        .strip()
                        .getBytes(UTF_8),
                ("# no header\n" + BINDINGS.substring(BINDINGS.indexOf('\n'))).getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("bindings")
    void bindingsAreTheSameHoweverTheyWereSaved(byte[] variant) throws IOException {
        DocumentDirectory directory = load("bindings.csv", variant);

        assertThat(directory.complaints()).isEmpty();
        assertThat(directory.boundUsers())
                .extracting(McpttId::uri)
                .containsExactly("sip:ann@example.org", "sip:bob@example.org");
        assertThat(directory
                        .binding(new PublicIdentity("sip:b@ims.example.org"))
                        .orElseThrow()
                        .user()
                        .uri())
                .isEqualTo("sip:bob@example.org");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ">5< | >high< | groups/yard.xml:6: <user-priority>: \"high\" is not a whole number from 0 to 255",
                "PT30S | 30 | groups/yard.xml:8: <on-network-hang-timer> must be a duration such as PT30S",
                "sip:ann@ | ann@ | groups/yard.xml:6: \"ann@example.org\" is not a SIP or tel URI",
                "</list> | </lost> | groups/yard.xml:7: Unexpected close tag",
                "<group | <!DOCTYPE group><group | groups/yard.xml:2: a DTD is not allowed",
                "</list> | <entry uri='sip:ann@example.org'/></list> | groups/yard.xml:7: sip:ann@example.org is listed twice",
                "</list> | </list><on-network-hang-timer>PT1S</on-network-hang-timer> | groups/yard.xml:8: <on-network-hang-timer> is given already on line 7"
            })
    void aBadGroupIsNamedWithFileLineAndCause(String good, String bad, String complaint) throws IOException {
        assertThat(load("groups/yard.xml", GROUP.replace(good, bad).getBytes(UTF_8))
                        .complaints())
                .singleElement()
                .asString()
                .startsWith(complaint);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sip:b@ | sip:a@ | bindings.csv:3: sip:a@ims.example.org is bound already",
                "sip:bob@example.org | bob | bindings.csv:3: mcptt-id must be a SIP or tel URI",
                "org,sip:bob | org;sip:bob | bindings.csv:3: public-identity must be",
                "sip:bob@example.org | sip:bob@example.org,x | bindings.csv:3: the row has more cells",
                "sip:b@ | \"sip:b@ | bindings.csv:3: a quotation mark is not closed"
            })
    void aBadRowIsNamedWithFileLineAndCause(String good, String bad, String complaint) throws IOException {
        assertThat(load("bindings.csv", BINDINGS.replace(good, bad).getBytes(UTF_8))
                        .complaints())
                .singleElement()
                .asString()
                .startsWith(complaint);
    }

    @Test
    void anEmptyBindingsFileIsAnError() throws IOException {
        assertThat(load("bindings.csv", new byte[0]).complaints())
                .singleElement()
                .asString()
                .startsWith("bindings.csv:1: the file is empty");
    }

    @Test
    void aCodePageIsNotGuessedWhereItWouldChangeAnIdentity() throws IOException {
        assertThat(load("bindings.csv", BINDINGS.replace("bob", "böb").getBytes(ISO_8859_1))
                        .complaints())
                .singleElement()
                .asString()
                .startsWith("bindings.csv:3: ");
    }

    @Test
    void theLastGoodVersionStaysInForceAlsoAcrossARestart() throws IOException {
        Optional<Path> copies = Optional.of(folder.resolve("copies"));
        write("groups/yard.xml", GROUP.getBytes(UTF_8));
        DocumentDirectory running = new DocumentDirectory(folder.resolve("etc"), copies);

        write("groups/yard.xml", "<group>".getBytes(UTF_8));
        running.reload();

        for (DocumentDirectory directory : List.of(running, new DocumentDirectory(folder.resolve("etc"), copies))) {
            assertThat(directory.group(YARD).document()).isPresent();
            assertThat(directory.complaints())
                    .singleElement()
                    .asString()
                    .endsWith("its last good version stays in force");
        }
    }

    @Test
    void aSecondFileCannotTakeOverAGroup() throws IOException {
        DocumentDirectory directory = load("groups/yard.xml", GROUP.getBytes(UTF_8));
        write("groups/a-copy.xml", GROUP.replace("ann", "eve").getBytes(UTF_8));
        directory.reload();

        assertThat(directory.group(YARD).document().orElseThrow().source()).isEqualTo("groups/yard.xml");
        assertThat(directory.complaints())
                .singleElement()
                .asString()
                .startsWith("groups/a-copy.xml: sip:yard@example.org is defined already in groups/yard.xml");
    }

    @Test
    void aSavedFileIsNoticedAndItsOldAndNewMembersAreNamed() throws IOException {
        DocumentDirectory directory = load("groups/yard.xml", GROUP.getBytes(UTF_8));
        Set<Object> told = ConcurrentHashMap.newKeySet();
        directory.watch(new RecordingListener(told));
        directory.start(Map.of());
        try {
            write("groups/yard.xml", GROUP.replace("ann", "eve").getBytes(UTF_8));
            await().until(() ->
                    told.equals(Set.of(YARD, new McpttId("sip:ann@example.org"), new McpttId("sip:eve@example.org"))));
        } finally {
            directory.stop();
        }
    }
}
