package org.mcptt.procedures;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.operations.ConsoleView;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipUri;
import org.mcptt.shortdata.Declarations;
import org.mcptt.shortdata.HeldMessagesView;
import org.mcptt.shortdata.ShortDataProcedure;
import org.mcptt.testkit.Texts;

/** What operators see of the short data that waits for users. */
class HeldMessagesViewTest extends DeskRig {
    /** The real view, read at the virtual time. */
    private final class OnVirtualTime implements ConsoleView {
        private final ConsoleView real = new HeldMessagesView();

        @Override
        public String name() {
            return real.name();
        }

        @Override
        public String title() {
            return real.title();
        }

        @Override
        public List<Map<String, Object>> rows(Switchboard switchboard, Instant now) {
            return real.rows(switchboard, time.now());
        }
    }

    @BeforeEach
    void registerView() {
        Declarations.BODY_TYPES.forEach(this::install);
        install(new Declarations());
        install(new ShortDataProcedure());
        desk.addView(new OnVirtualTime());
    }

    private static String part(String type, String content) {
        return "--b\r\nContent-Type: application/vnd.3gpp.mcdata-" + type + "\r\n\r\n" + content + "\r\n";
    }

    private static String octets(String hex) {
        return new String(HexFormat.of().parseHex(hex), ISO_8859_1);
    }

    private List<Map<String, Object>> rows(String search) {
        return desk.consoleView("short-data", search, 10).rows();
    }

    @Test
    void aMessageIsListedWithoutItsTextUntilItIsDelivered() {
        bob.messageStatus = 480;
        String body = part(
                        "info+xml",
                        "<mcdatainfo xmlns='urn:3gpp:ns:mcdataInfo:1.0'><mcdata-Params><request-type>group-sds</request-type>"
                                + "<mcdata-request-uri><mcdataURI>" + Texts.id("yard")
                                + "</mcdataURI></mcdata-request-uri></mcdata-Params></mcdatainfo>")
                + part("signalling", octets("010069550000" + "11".repeat(16) + "22".repeat(16)))
                + part("payload", octets("030178000701") + "secret")
                + "--b--\r\n";
        Instant sent = time.now();
        assertThat(send(ann.request("MESSAGE", SipUri.parse("sip:mcdata@mcptt.example.org"))
                                .withBody(
                                        Body.of(new RawPart("multipart/mixed;boundary=b", body.getBytes(ISO_8859_1)))))
                        .status())
                .isEqualTo(202);
        seconds(20);

        assertThat(rows(""))
                .containsExactly(Map.of(
                        "recipient",
                        Texts.id("bob"),
                        "sender",
                        Texts.id("ann"),
                        "group",
                        Texts.id("yard"),
                        "ageSeconds",
                        20L,
                        "nextAttempt",
                        sent.plusSeconds(60).toString()));
        assertThat(rows("secret")).isEmpty();

        bob.messageStatus = 200;
        seconds(41);
        assertThat(rows("")).isEmpty();
    }
}
