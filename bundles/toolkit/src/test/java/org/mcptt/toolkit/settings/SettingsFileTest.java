package org.mcptt.toolkit.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** mcptt.server.cfg as operators save it. */
class SettingsFileTest {
    @TempDir
    private Path folder;

    private SettingsFile read(String text, String charset) throws IOException {
        return SettingsFile.read(
                Files.write(folder.resolve("mcptt.server.cfg"), text.getBytes(Charset.forName(charset))),
                KnownKeys.SERVER);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "ISO-8859-1, false"
    })
    void everyEncodingGivesTheSameKeys(String charset, boolean marked) throws IOException {
        String text = "Records.Folder\u00A0= Einsätze\r\n# C:\\\r\nsip.trusted = ::1,\\\r\n  127.0.0.1\r\nsite.x=1";

        SettingsFile file = read((marked ? "\uFEFF" : "") + text, charset);

        assertThat(file.keys())
                .isEqualTo(Map.of("records.folder", "Einsätze", "sip.trusted", "::1,127.0.0.1", "site.x", "1"));
        assertThat(file.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sip.lisen = x | the key sip.lisen is unknown, and has no effect; did you mean sip.listen?",
                "sip.outbound_proxy = x | the key sip.outbound_proxy is unknown, and has no effect; did you mean sip.outbound-proxy?",
                "colour = red | the key colour is unknown, and has no effect",
                "mbms.north.tgmi = 1 | the key mbms.north.tgmi is unknown, and has no effect; did you mean mbms.north.tmgi?",
                "mbms.north.tmgi = 1 | the key mbms.north.tmgi has no effect, since mbms.bearers does not name north",
                "tls.key = a.pem | the key tls.key has no effect without tls.certificate",
                "domain = b.example | domain is given already on line 1, which has no effect",
                "token.audience = a # ours | the # is part of the value of token.audience; a comment needs a line of its own",
                "token.audience = \"a\" | the quotation marks are part of the value of token.audience",
                "records.folder = Einsätze | the value of records.folder seems to be UTF-8, and is read as ISO 8859-1; save the file with a byte-order mark"
            })
    void whatIsNotReadAsItWasMeantIsNamed(String line, String warning) throws IOException {
        assertThat(read("domain = a.example\n\n" + line, "UTF-8").warnings())
                .containsExactly("mcptt.server.cfg:3: " + warning);
    }

    @ParameterizedTest
    @CsvSource({"Domain = b, in another letter case", "tls.ca = C:\\users\\ca.pem, a backslash", "= b, no key"})
    void whatKarafRefusesIsAnError(String line, String cause) {
        assertThatThrownBy(() -> read("domain = a\n" + line, "UTF-8"))
                .hasMessageStartingWith("mcptt.server.cfg:2: ")
                .hasMessageContaining(cause);
    }

    @Test
    void everyKeyThatABundleReadsIsKnown() throws IOException {
        Pattern reading = Pattern.compile("config(?:\\.(?:get|optional|flag|number)\\(|,)\\s*\"([a-z.-]*[a-z])\"");
        Set<String> read = new TreeSet<>();
        try (Stream<Path> files = Files.walk(Path.of(System.getProperty("mcptt.root"), "bundles"))) {
            for (Path source : files.filter(file -> file.toString().matches(".*src.main.*(?<!PartnerFiles)\\.java"))
                    .toList()) {
                reading.matcher(Files.readString(source)).results().forEach(found -> read.add(found.group(1)));
            }
        }

        assertThat(read).contains("sip.listen", "cluster.secret").allMatch(KnownKeys.SERVER::knows, "in KnownKeys");
    }

    @Test
    void aBackslashThatSwallowsTheNextKeyIsNamed() {
        assertThat(KeyFile.parse("records.folder = records\\\nsip.listen = udp://127.0.0.1:5070\n", "a.cfg")
                        .warnings())
                .containsExactly(
                        "a.cfg:1: the backslash at its end makes the next line part of the value of records.folder");
        assertThat(KeyFile.parse("sip.trusted = 10.0.0.1, \\\n  10.0.0.2\n", "a.cfg")
                        .warnings())
                .isEmpty();
    }
}
