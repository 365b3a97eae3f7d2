package org.mcptt.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.monitoring.ConfigurationCheck.Finding;
import org.mcptt.api.monitoring.ConfigurationCheck.Level;

/** What loads, and is not read as it was meant. */
class NearMissesTest extends WithFiles {
    private static final String PROFILE = "users/chief1.xml";
    private static final McpttId CHIEF = new McpttId("sip:chief1@mcptt.example.org");

    private List<String> checked(Level... levels) {
        return new DirectoryCheck()
                .check(Map.of(), document("")).stream()
                        .filter(finding -> List.of(levels).contains(finding.level()))
                        .map(Finding::text)
                        .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {PROFILE, "groups/fireground.xml", "groups/command.xml", "service.xml"})
    void namesInAnotherLetterCaseAreRead(String name) throws IOException {
        write(name, shipped(name));
        List<String> understood = checked(Level.DETAIL);

        write(
                name,
                Pattern.compile("(?<=[<:/])[\\w-]+(?=[ >]|/>)(?!:)| uri=|XUI-URI")
                        .matcher(shipped(name))
                        .replaceAll(found -> found.group().toUpperCase(Locale.ROOT)));

        assertThat(Files.readString(document(name))).containsAnyOf("<STATUS>", "<LIST>", "<ANYEXT>");
        assertThat(load().complaints()).isEmpty();
        assertThat(checked(Level.DETAIL)).isEqualTo(understood);
    }

    @Test
    void aStatusInSmallLettersBarsTheUser() throws IOException {
        write(PROFILE, shipped(PROFILE).replace("<Status>true</Status>", "<status>false</status>"));

        assertThat(load().profile(CHIEF).document().orElseThrow().enabled()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "users/chief1.xml | allow-emergency-group-call | allow-emergency-groupcall | did you mean <allow-emergency-group-call>?",
                "users/chief1.xml | allow-activate-emergency-alert | allow-emergency-alert | did you mean <allow-activate-emergency-alert> or <allow-cancel-emergency-alert>?",
                "users/chief1.xml | Status | Satus | users/chief1.xml:6: <Satus> is unknown, and has no effect; did you mean <Status>?",
                "users/chief1.xml | <MCPTTUserID> | <Status>false</Status><MCPTTUserID> | <Status> is not read inside <Common>; it belongs in <mcptt-user-profile>",
                "users/chief1.xml | <Status>true</Status> | <status>active</status> | so no name in another letter case is read in this file",
                "users/chief1.xml | allow-emergency-group-call | allow-MCPTT-emergency-call | calls that <allow-emergency-group-call>",
                "users/chief1.xml | :ruleset | :rules | calls that <ruleset>",
                "groups/fireground.xml | allow-MCPTT-emergency-call | allow-emergency-group-call | calls that <allow-MCPTT-emergency-call>",
                "groups/fireground.xml | invite-members | invite-member | did you mean <on-network-invite-members>?",
                "groups/fireground.xml | :conditions | :conditons | did you mean <conditions>?",
                "groups/fireground.xml | <is-list-member/> | <identity><many domian='a'/></identity> | did you mean domain?",
                "service.xml | T4-inactivity | T4_inactivity | did you mean <T4-inactivity>?",
                "service.xml | group-time-limit | group-limit | did you mean <group-time-limit>?"
            })
    void aNearMissIsNamedAndTheDocumentStillLoads(String name, String good, String bad, String warning)
            throws IOException {
        write(name, shipped(name).replace(good, bad));

        DocumentDirectory directory = load();

        assertThat(directory.complaints())
                .singleElement()
                .asString()
                .startsWith(name + ':')
                .endsWith(warning);
        assertThat(checked(Level.WARNING)).containsAll(directory.complaints());
        assertThat(checked(Level.ERROR)).noneMatch(error -> error.contains("<"));
        assertThat(directory.groups().size() + directory.profiles().size()).isEqualTo(name.contains("/") ? 1 : 0);
    }

    /**
     * The schemas are not part of this project. Each of their elements is tried in every place where it could stand.
     */
    @ParameterizedTest
    @CsvSource({
        "groups/fireground.xml, mcptt-group-info.xsd common-policy.xsd resourcelists.xsd",
        "users/chief1.xml, mcptt-user-profile.xsd mcptt-user-profile-24484-j40.xsd common-policy.xsd",
        "service.xml, Servconf.xsd mcptt-service-config-24484-j60.xsd"
    })
    void noElementOfTheStandardsIsTakenForAMisspelling(String name, String schemas) throws IOException {
        Path folder = Path.of(System.getProperty("mcptt.root")).resolveSibling("shared/schemas");
        assumeTrue(Files.isDirectory(folder));
        String document = shipped(name);
        for (String schema : schemas.split(" ")) {
            Matcher declared =
                    Pattern.compile("element\\s+name=\"([^\"]+)\"").matcher(Files.readString(folder.resolve(schema)));
            while (declared.find()) {
                String place = declared.group(1).contains("allow") ? "[^>]*actions" : "(?![^>]*actions)[^>]+";
                write(name, document.replaceAll("(\n *)(</" + place + ">)", "$1<" + declared.group(1) + "/>$2"));

                assertThat(checked(Level.WARNING))
                        .noneMatch(warning -> warning.contains("did you mean") || warning.contains("calls that"));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "Bindings.csv, bindings.csv",
        "binding.csv, bindings.csv",
        "bindings.xlsx, bindings.csv",
        "service.xml.txt, service.xml",
        "user/a.xml, users",
        "groups/a.xml.txt, a.xml",
        "groups/a, a.xml"
    })
    void aFileThatIsNotReadForItsNameIsNamed(String name, String likely) throws IOException {
        write(name, "");
        write("bindings.csv.bak", "");

        assertThat(load().complaints()).singleElement().asString().endsWith("did you mean " + likely + '?');
    }

    @Test
    void theRunningDirectoryReportsAllThatTheCheckDoesAndFollowsTheSettings() throws IOException {
        write(
                "bindings.csv",
                IntStream.range(0, 300)
                        .mapToObj(i -> "sip:u" + i + "@ims,sip:u" + i + "@mc\n")
                        .collect(Collectors.joining()));
        write("groups/fireground.xml", shipped("groups/fireground.xml"));
        List<String> findings = checked(Level.ERROR, Level.WARNING);
        assertThat(findings).hasSize(305).contains("bindings.csv:300: sip:u299@mc has no profile in users/");

        DocumentDirectory directory = load();
        directory.start(Map.of());
        try {
            await().untilAsserted(
                            () -> assertThat(directory.complaints()).containsExactlyInAnyOrderElementsOf(findings));
            Files.writeString(home.resolve("etc/mcptt.partner-aid.cfg"), "address = sip:127.0.0.2\nusers = mc");
            await().until(() -> directory.complaints().size() == 5);
            directory.configure(Map.of("xcap.profiles", "http://127.0.0.1/"));
            await().until(() -> directory.complaints().isEmpty());
        } finally {
            directory.stop();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"groups/north/a.xml", "a.xml", "group/a.xml", "Bindings.csv"})
    void aFileInTheWrongPlaceIsNamedThoughTheRightOneIsThere(String name) throws IOException {
        write("groups/fireground.xml", shipped("groups/fireground.xml"));
        write("bindings.csv", "public-identity,mcptt-id");
        write(name, "");

        assertThat(load().complaints()).singleElement().asString().containsPattern("is read|not read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bindings.csv", "service.xml"})
    void aFileThatGoesWhileTheServerRunsIsNamed(String name) throws IOException {
        write(name, shipped(name));
        DocumentDirectory directory = load();
        Files.delete(document(name));
        directory.reload();

        assertThat(directory.complaints()).singleElement().asString().startsWith(name + ": the file has gone");
    }
}
