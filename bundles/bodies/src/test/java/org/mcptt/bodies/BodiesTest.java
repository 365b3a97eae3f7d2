package org.mcptt.bodies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.UnsupportedBodyException;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;

/** Bodies as real senders write them. */
class BodiesTest {
    private static final String INFO_TYPE = "application/vnd.3gpp.mcptt-info+xml";
    private static final String SDP =
            "v=0\r\no=- 18446744073709551616 1 IN IP4 192.0.2.1\r\ns= \r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\na=recvonly\r\nm=audio 4000 RTP/AVP 96\r\n"
                    + "a=rtpmap:96 AMR-WB/16000\r\nm=application 4002 udp MCPTT\r\nc=IN IP6 2001:db8::1\r\na=fmtp:MCPTT mc_queueing\r\n";
    private static final String INFO =
            "<?xml version=\"1.0\"?>\r\n\r\n<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params><session-type>chat</session-type></mcptt-Params></mcpttinfo>";
    private static final String TIDY = "--b\r\nContent-Type: application/sdp\r\n\r\n" + SDP
            + "\r\n--b\r\nContent-Type: " + INFO_TYPE + "\r\n\r\n" + INFO + "\r\n--b--\r\n";
    private static final BodyCodec CODEC = new StandardBodyCodec();

    private static Body decode(String type, String text) {
        return CODEC.decode(new RawPart(type, text.getBytes(UTF_8)));
    }

    private static McpttInfo info(String params) {
        return decode(
                        INFO_TYPE,
                        "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + params
                                + "</mcptt-Params></mcpttinfo>")
                .find(McpttInfo.class)
                .orElseThrow();
    }

    static Stream<Arguments> untidy() {
        String plain = "multipart/mixed;boundary=b";
        return Stream.of(
                Arguments.of("Multipart/Mixed; Boundary=\"a+b(1)\"", TIDY.replace("--b", "--a+b(1)")),
                Arguments.of(plain, "This is a preamble.\r\n" + TIDY + "An epilogue."),
                Arguments.of(plain, "\r\n" + TIDY),
                Arguments.of(plain, TIDY.replace("sdp\r\n", "sdp\r\nContent-Length:   942\r\n")),
                Arguments.of(
                        plain,
                        TIDY.replace("\r\n\r\n<?xml", "\r\n\r\n\r\n<?xml").replace("t=0 0", "t=0 0\r\n")),
                Arguments.of(plain, TIDY.replace("\r\n", "\n")),
                Arguments.of(plain, TIDY.replace("--b--\r\n", "--b--")),
                Arguments.of(plain, TIDY.replace("Content-Type: ", "content-type:")),
                Arguments.of(plain, TIDY.replace("info+xml", "info")),
                Arguments.of(plain, TIDY.replace("vnd.3gpp", "g.3gpp")),
                Arguments.of(
                        "multipart/mixed;boundary=outer",
                        "--outer\r\nContent-Type: " + plain + "\r\n\r\n" + TIDY + "\r\n--outer--"));
    }

    @ParameterizedTest
    @MethodSource("untidy")
    void anUntidyMultipartGivesTheSamePartsAsATidyOne(String type, String text) {
        Body tidy = decode("multipart/mixed;boundary=b", TIDY);
        assertThat(tidy.parts()).hasExactlyElementsOfTypes(Sdp.class, McpttInfo.class);

        assertThat(decode(type, text)).isEqualTo(tidy);
    }

    @Test
    void sessionLevelAddressAndDirectionApplyToEachSection() {
        Sdp sdp = decode("application/sdp", SDP).find(Sdp.class).orElseThrow();

        assertThat(sdp.media()).extracting(Sdp.Media::address).containsExactly("192.0.2.1", "2001:db8::1");
        assertThat(sdp.media()).allMatch(media -> media.attributes().contains("recvonly"));
        assertThat(CODEC.decode(CODEC.encode(Body.of(sdp)))).isEqualTo(Body.of(sdp));
    }

    @Test
    void anUnknownPartIsKeptUnlessItIsRequired() {
        String extra = TIDY.replace("--b--", "--b\r\nContent-Type: text/plain\r\n\r\nhello\r\n--b--");

        assertThat(decode("multipart/mixed;boundary=b", extra).parts())
                .endsWith(new RawPart("text/plain", "hello".getBytes(UTF_8)));
        assertThatThrownBy(() -> decode(
                        "multipart/mixed;boundary=b",
                        extra.replace("plain", "plain\r\nContent-Disposition: render;handling=required")))
                .isInstanceOf(UnsupportedBodyException.class);
    }

    @Test
    void valuesAreSentWrappedAndInTheSchemasOrderHoweverTheyCame() {
        McpttInfo bare = info(
                "<broadcast-ind>1</broadcast-ind><emergency-ind> true </emergency-ind><mcptt-request-URI> sip:g@x </mcptt-request-URI><session-type>pre-arranged</session-type>");

        assertThat(new String(CODEC.encode(Body.of(bare)).content(), UTF_8))
                .isEqualTo(
                        "<?xml version=\"1.0\" encoding=\"UTF-8\"?><mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>"
                                + "<session-type>prearranged</session-type><mcptt-request-uri type=\"Normal\"><mcpttURI>sip:g@x</mcpttURI></mcptt-request-uri>"
                                + "<emergency-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></emergency-ind><broadcast-ind>true</broadcast-ind></mcptt-Params></mcpttinfo>");
    }

    @Test
    void aUsersTextStaysTextInXmlAndInAMultipart() {
        Body body = Body.of(
                McpttInfo.EMPTY.with(Field.CLIENT_ID, "</mcpttString><a>&\n--mcptt\nContent-Type: x\n\n--mcptt--"),
                new RawPart("text/plain", "\r\n--mcptt\r\n".getBytes(UTF_8)));

        assertThat(CODEC.decode(CODEC.encode(body))).isEqualTo(body);
    }

    @Test
    void theAccessTokenIsInNoDescriptionAndNoError() {
        assertThat(info("<mcptt-access-token>secret</mcptt-access-token>").toString())
                .doesNotContain("secret");
        assertThatThrownBy(() -> info("<mcptt-access-token>&secret;</mcptt-access-token>"))
                .isInstanceOf(MalformedException.class)
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                Arguments.of(INFO_TYPE, "<!DOCTYPE mcpttinfo [<!ENTITY a \"b\">]><mcpttinfo/>", "DTD"),
                Arguments.of(INFO_TYPE, "<other/>", "root element"),
                Arguments.of("message/sip", "REGISTER sip:x SIP/2.0\r\nSubject: x\rTo: <sip:b@x>\r\n\r\n", "bare CR"),
                Arguments.of("message/sip", "REGISTER sip:x SIP/2.0\r\nSubject: x\nTo: <sip:b@x>\r\n\r\n", "CR LF"),
                Arguments.of(
                        "message/sip", "REGISTER sip:x SIP/2.0\r\nTo: <sip:a@x>\r\nt: <sip:b@x>\r\n\r\n", "repeated"),
                Arguments.of("multipart/mixed;boundary=b", TIDY.replace("sdp\r\n", "sdp\rX: y\r\n"), "bare CR"),
                Arguments.of("multipart/mixed;boundary=b", TIDY.replace("sdp\r\n", "sdp\nX: y\r\n"), "CR LF"),
                Arguments.of(
                        "multipart/mixed;boundary=b",
                        TIDY.replace("sdp\r\n", "sdp\r\nContent-Type: a/b\r\n"),
                        "repeated"),
                Arguments.of(
                        INFO_TYPE, "<mcpttinfo>" + "<a>".repeat(40) + "</a>".repeat(40) + "</mcpttinfo>", "32 deep"),
                Arguments.of(INFO_TYPE, " ", "not well-formed"),
                Arguments.of(INFO_TYPE + ";charset=none", INFO, "not well-formed"),
                Arguments.of(
                        INFO_TYPE,
                        "<mcpttinfo><mcptt-Params><alert-ind>maybe</alert-ind></mcptt-Params></mcpttinfo>",
                        "neither true nor false"),
                Arguments.of(
                        INFO_TYPE,
                        "<mcpttinfo><mcptt-Params><mcptt-request-uri type=\"Encrypted\"/></mcptt-Params></mcpttinfo>",
                        "encrypted"),
                Arguments.of("multipart/mixed", TIDY, "needs a boundary"),
                Arguments.of("multipart/mixed;boundary=other", TIDY, "no part"),
                Arguments.of("multipart/mixed;boundary=b", "--b\r\n\r\nx\r\n".repeat(17) + "--b--", "16 parts"),
                Arguments.of("application/sdp", SDP.replace("4000", "many"), "m=audio"),
                Arguments.of("application/sdp", SDP.replace("c=IN IP4 192.0.2.1", ""), "c= line"));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void whatCannotBeReadIsRefusedWithItsCause(String type, String text, String cause) {
        assertThatThrownBy(() -> decode(type, text))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }
}
