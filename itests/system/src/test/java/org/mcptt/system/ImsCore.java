package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.ServerProcess;

/** Kamailio's S-CSCF, and a second Kamailio as its HSS, whose profiles hold the filter criteria that are shipped. */
final class ImsCore implements TextRadio.Core, AutoCloseable {
    private static final List<String> USERS = List.of("engine1", "engine2", "ladder1", "chief1", "dispatch");
    private static final int IETF = 0;
    private static final int THREE_GPP = 10_415;
    private static final int SERVER_ASSIGNMENT = 301;
    private static final int MULTIMEDIA_AUTH = 303;

    final int corePort = FreePorts.next();
    private final int accessPort = FreePorts.next();
    private final int diameterPort = FreePorts.next();
    private final String secret = UUID.randomUUID().toString();
    private final List<Outside.Running> running = new ArrayList<>();

    @Override
    public int accessPort() {
        return accessPort;
    }

    @Override
    public String passwordOf(String user) {
        return user + secret;
    }

    static String telOf(String user) {
        return "tel:+1555555010" + USERS.indexOf(user);
    }

    void start(ServerProcess server) throws Exception {
        Outside.requireKamailioModules("ims_isc", "ims_diameter_server", "presence");
        Path folder = server.home().resolve("ims");
        Path hss = configure(folder, "hss");
        Path scscf = configure(folder, "scscf");
        String criteria = Files.readString(server.home().resolve("etc/ims/initial-filter-criteria.xml"))
                .replace(
                        "<ServerName>sip:mcptt.example.org:5060<",
                        "<ServerName>sip:127.0.0.1:" + server.sipPort() + '<');
        for (String user : USERS) {
            Files.writeString(hss.resolve(MULTIMEDIA_AUTH + "-" + user + ".json"), answer(user, digestOf(user)));
            Files.writeString(
                    hss.resolve(SERVER_ASSIGNMENT + "-" + user + ".json"),
                    answer(user, text(606, THREE_GPP, subscription(user, criteria))));
            Files.writeString(scscf.resolve("tel-" + user), telOf(user));
        }
        running.add(Kamailio.run(hss));
        await().until(() -> Kamailio.listens(running.get(0), diameterPort));
        running.add(Kamailio.run(scscf));
        await().until(() -> Kamailio.listens(running.get(1), accessPort));
        try (TextRadio probe = new TextRadio("probe", this)) {
            await().atMost(Duration.ofSeconds(45))
                    .untilAsserted(() -> assertThat(probe.ask(probe.head("OPTIONS", "sip:ims.example.org", "hss"), ""))
                            .startsWith("SIP/2.0 200"));
        }
    }

    private Path configure(Path folder, String node) throws IOException {
        Path own = Files.createDirectories(folder.resolve(node));
        for (String type : List.of("cfg", "xml")) {
            Files.writeString(
                    own.resolve(type.equals("cfg") ? "kamailio.cfg" : "diameter.xml"),
                    Files.readString(Path.of("src/test/resources/ims", node + '.' + type))
                            .replace("{folder}", folder.toString())
                            .replace("{accessPort}", Integer.toString(accessPort))
                            .replace("{corePort}", Integer.toString(corePort))
                            .replace("{diameterPort}", Integer.toString(diameterPort))
                            .replace("{unusedPort}", Integer.toString(diameterPort + 1)));
        }
        return own;
    }

    /** The shipped profile, for an implicit registration set of a SIP URI and a tel URI (TS 29.228 annex E). */
    private static String subscription(String user, String shipped) {
        String profile = shipped.substring(shipped.indexOf("<ServiceProfile>"))
                .replace("sip:engine1@", "sip:" + user + '@')
                .replace(
                        "</PublicIdentity>",
                        "</PublicIdentity><PublicIdentity><Identity>" + telOf(user) + "</Identity></PublicIdentity>");
        return "<IMSSubscription><PrivateID>%s@ims.example.org</PrivateID>%s</IMSSubscription>"
                .formatted(user, profile);
    }

    /** One SIP-Auth-Data-Item for SIP Digest (TS 29.229 clause 6.3.13). */
    private String digestOf(String user) throws Exception {
        String digest = group(
                635,
                text(104, IETF, "ims.example.org"),
                text(121, IETF, TextRadio.md5(user + ":ims.example.org:" + passwordOf(user))));
        return number(607, THREE_GPP, 1) + ',' + group(612, text(608, THREE_GPP, "SIP Digest"), digest);
    }

    /** A successful Cx answer, in the JSON form that ims_diameter_server reads. */
    private static String answer(String user, String content) {
        return List.of(
                        number(268, IETF, 2001),
                        text(1, IETF, user + "@ims.example.org"),
                        text(601, THREE_GPP, "sip:" + user + "@ims.example.org"),
                        content)
                .toString();
    }

    private static String number(int code, int vendor, int value) {
        return avp(code, vendor, "\"int32\":" + value);
    }

    private static String text(int code, int vendor, String value) {
        return avp(code, vendor, "\"hexdump\":\"" + HexFormat.of().formatHex(value.getBytes(UTF_8)) + '"');
    }

    private static String group(int code, String... members) {
        return avp(code, THREE_GPP, "\"list\":" + List.of(members));
    }

    private static String avp(int code, int vendor, String value) {
        return "{\"avpCode\":%d,\"vendorId\":%d,\"Flags\":64,%s}".formatted(code, vendor, value);
    }

    @Override
    public void close() {
        running.forEach(Outside.Running::close);
    }
}
