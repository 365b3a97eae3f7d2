package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.transform.stream.StreamSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Schemas;
import org.mcptt.testkit.Texts;
import org.xml.sax.SAXException;

/** Holds what the server ships to the standards' own schemas. What it sends is checked after every test, by the rig. */
class SchemasTest extends Rig {
    private static final Path ROOT = Path.of(System.getProperty("mcptt.root"));
    private static final Path REFERENCE = Schemas.REFERENCE;

    @BeforeEach
    void needsTheReferenceFolder() {
        Schemas.require();
    }

    @Test
    void theBodiesOfACallAreValid() {
        configure("location.report-seconds", "10");
        site.prearranged("fire", "", "ann", "bob", "cat");
        user("bob", "fire").with("Privacy", "id");
        Phone cat = user("cat", "fire");
        Phone ann = user("ann", "fire");
        Line call = ann.call(ann.invite(
                Phone.PARTICIPATING,
                "<anyExt><a xmlns=\"urn:x\"/></anyExt><b xmlns=\"urn:x\"/><mc-org>o</mc-org>"
                        + Texts.call("prearranged", "fire")));
        call.subscribe("fire", 60);
        cat.invitation().hangUp();
        call.hangUp();

        assertThat(Schemas.check(wire.fromServer)).containsExactly("conference-info", "location-info", "mcpttinfo");
    }

    @Test
    void anInvalidBodyIsCaught() {
        SipRequest invalid = phone("ann").invite(Phone.PARTICIPATING, "<unheard-of/>");

        assertThatThrownBy(() -> Schemas.check(List.of(invalid))).hasMessageContaining("unheard-of");
    }

    @Test
    void theShippedProfilesAndServiceConfigurationAreValid() throws SAXException, IOException {
        Schemas.validator(List.of("Servconf.xsd"))
                .validate(new StreamSource(ROOT.resolve("etc/mcptt/service.xml").toFile()));
        File[] profiles = ROOT.resolve("etc/mcptt/users").toFile().listFiles();
        assertThat(profiles).isNotEmpty();
        for (File profile : profiles) {
            Schemas.validator(List.of("xml.xsd", "common-policy.xsd", "mcptt-user-profile.xsd"))
                    .validate(new StreamSource(profile));
        }
    }

    @Test
    void theReferenceSamplesLoadAsTheyAreAndServeACall() throws IOException {
        site.write("groups/group.xml", Files.readString(REFERENCE.resolve("samples/group.xml")));
        site.write("users/user-profile.xml", Files.readString(REFERENCE.resolve("samples/user-profile.xml")));
        site.bind("engine1", "engine1", "auto");
        user("engine2", "fireground");

        assertThat(directory.complaints()).isEmpty();
        assertThat(phone("engine1")
                        .prearranged("fireground")
                        .subscribe("fireground", 0)
                        .rosters())
                .containsExactly("1 full +engine2 +engine1");
    }
}
