package org.mcptt.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import org.mcptt.api.body.SessionType;

/** Writes more users and groups into a server's folder, on the pattern of the shipped ones. */
public final class FleetFiles {
    private final Path folder;
    private final String profile;
    private final String group;
    private final StringBuilder bindings = new StringBuilder();

    public FleetFiles(Path home) throws IOException {
        folder = home.resolve("etc/mcptt");
        profile = Files.readString(folder.resolve("users/engine1.xml"));
        group = Files.readString(folder.resolve("groups/station.xml"));
    }

    /** The user is signed in without a token once {@link #bind} has been called. */
    public void user(String name, List<String> implicitAffiliations) throws IOException {
        String entries = implicitAffiliations.stream()
                .map(each -> "<entry><uri-entry>" + SampleFleet.user(each) + "</uri-entry></entry>")
                .collect(Collectors.joining());
        Files.writeString(
                folder.resolve("users/" + name + ".xml"),
                replace(profile.replace("engine1", name), "ImplicitAffiliations", entries));
        bindings.append("sip:")
                .append(name)
                .append("@ims.example.org,")
                .append(SampleFleet.user(name))
                .append(",auto\n");
    }

    public void group(String name, String displayName, SessionType type, List<String> members) throws IOException {
        String entries = members.stream()
                .map(member -> "<entry uri=\"" + SampleFleet.user(member) + "\"/>")
                .collect(Collectors.joining());
        String listed = replace(
                replace(group.replace("sip:station@", "sip:" + name + '@'), "list", entries),
                "display-name",
                displayName.replace("&", "&amp;").replace("<", "&lt;"));
        Files.writeString(
                folder.resolve("groups/" + name + ".xml"),
                replace(listed, "mcptt:on-network-invite-members", Boolean.toString(type == SessionType.PREARRANGED)));
    }

    private static String replace(String xml, String element, String content) {
        return xml.substring(0, xml.indexOf('<' + element + '>') + element.length() + 2)
                + content
                + xml.substring(xml.indexOf("</" + element + '>'));
    }

    public void bind() throws IOException {
        Files.writeString(folder.resolve("bindings.csv"), bindings, StandardOpenOption.APPEND);
        bindings.setLength(0);
    }
}
