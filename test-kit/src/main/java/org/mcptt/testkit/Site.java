package org.mcptt.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes the documents of a test as an operator would, and has the server load them. */
public final class Site {
    public static final String MEMBERS_MAY = """
            <cp:rule id="members"><cp:conditions><is-list-member/></cp:conditions><cp:actions>
            <allow-initiate-conference>true</allow-initiate-conference><join-handling>true</join-handling>
            <gi:on-network-allow-conference-state>true</gi:on-network-allow-conference-state></cp:actions></cp:rule>""";
    public static final String PREARRANGED = "<gi:on-network-invite-members>true</gi:on-network-invite-members>";

    public final Path folder;

    private Runnable reload;
    private final Map<String, String> bindings = new LinkedHashMap<>();

    public Site(Path folder, Runnable reload) {
        this.folder = folder;
        this.reload = reload;
    }

    public static String setting(String name, Object value) {
        return "<gi:" + name + ">" + value + "</gi:" + name + ">";
    }

    /** A member is a name, optionally followed by the elements of its entry. */
    public void group(String name, String settings, String rules, String... members) {
        String entries = Arrays.stream(members)
                .map(member ->
                        member.replaceFirst("^(\\w+)(.*)$", "<entry uri=\"sip:$1@mcptt.example.org\">$2</entry>"))
                .collect(Collectors.joining());
        write("groups/" + name + ".xml", """
                <group xmlns="urn:oma:xml:poc:list-service" xmlns:cp="urn:ietf:params:xml:ns:common-policy" xmlns:gi="urn:3gpp:ns:mcpttGroupInfo:1.0">
                <list-service uri="%s"><list>%s</list><cp:ruleset>%s</cp:ruleset>%s</list-service></group>""".formatted(Texts.id(name), entries, rules, settings));
    }

    public void chat(String name, String... members) {
        group(name, "", MEMBERS_MAY, members);
    }

    public void prearranged(String name, String settings, String... members) {
        group(name, PREARRANGED + settings, MEMBERS_MAY, members);
    }

    public void profile(String name, int maxCalls, int maxAffiliations, String more, String... implicit) {
        String groups = Arrays.stream(implicit)
                .map(group -> "<entry><uri-entry>" + Texts.id(group) + "</uri-entry></entry>")
                .collect(Collectors.joining());
        write("users/" + name + ".xml", """
                <mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy" XUI-URI="%s" user-profile-index="1">
                <Common><MCPTT-group-call><MaxSimultaneousCallsN6>%d</MaxSimultaneousCallsN6></MCPTT-group-call></Common>
                <OnNetwork><MaxAffiliationsN2>%d</MaxAffiliationsN2><ImplicitAffiliations>%s</ImplicitAffiliations></OnNetwork>%s
                </mcptt-user-profile>""".formatted(Texts.id(name), maxCalls, maxAffiliations, groups, more));
    }

    public static String actions(String... settings) {
        return "<cp:ruleset><cp:rule id=\"r\"><cp:actions>"
                + Arrays.stream(settings)
                        .map(action -> action.replaceFirst("(.*)=(.*)", "<$1>$2</$1>"))
                        .collect(Collectors.joining())
                + "</cp:actions></cp:rule></cp:ruleset>";
    }

    public static String actionsBut(List<String> all, String... denied) {
        return actions(all.stream()
                .map(action -> action + '=' + !List.of(denied).contains(action))
                .toArray(String[]::new));
    }

    public void service(String onNetwork) {
        write(
                "service.xml",
                "<service-configuration-info><service-configuration-params><on-network>" + onNetwork
                        + "</on-network></service-configuration-params></service-configuration-info>");
    }

    public void bind(String radio, String user, String answerMode) {
        bindings.put(radio, "sip:" + radio + "@ims.example.org," + Texts.id(user) + ',' + answerMode);
        writeBindings();
    }

    public void unbind(String radio) {
        bindings.remove(radio);
        writeBindings();
    }

    private void writeBindings() {
        write("bindings.csv", "public-identity,mcptt-id,answer-mode\n" + String.join("\n", bindings.values()));
    }

    /** Each version is a new file, so that the change shows however coarse the file system's clock is. */
    public void write(String file, String text) {
        try {
            Files.createDirectories(folder.resolve(file).getParent());
            Files.move(
                    Files.writeString(folder.resolve("next"), text),
                    folder.resolve(file),
                    StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        reload.run();
    }

    /** Makes many changes, and has them loaded once. */
    public void together(Runnable changes) {
        Runnable usual = reload;
        reload = () -> {};
        changes.run();
        reload = usual;
        reload.run();
    }

    public void delete(String file) {
        assertThat(folder.resolve(file).toFile().delete()).isTrue();
        reload.run();
    }
}
