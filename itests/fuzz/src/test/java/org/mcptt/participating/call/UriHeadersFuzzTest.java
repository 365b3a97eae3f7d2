package org.mcptt.participating.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.lang.reflect.Proxy;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.bodies.StandardBodyCodec;

/** A Refer-To is read or refused by name, and no header field in it can break a line. */
class UriHeadersFuzzTest {
    private static final BodyCodec CODEC = new StandardBodyCodec();
    private static final Context DECODING = (Context) Proxy.newProxyInstance(
            Context.class.getClassLoader(),
            new Class<?>[] {Context.class},
            (proxy, decode, arguments) -> CODEC.decode((RawPart) arguments[0]));

    @FuzzTest(maxDuration = "60s")
    void referTo(byte[] field) {
        try {
            ReferTarget target = ReferTarget.of(
                    SipRequest.of("REFER", SipUri.parse("sip:server")).with("Refer-To", new String(field, UTF_8)),
                    DECODING);
            assertThat(target.headers().all())
                    .allSatisfy(
                            header -> assertThat(header.name() + header.value()).doesNotContain("\r", "\n"));
            assertThat(SipUri.parse(target.uri().toString()).bare())
                    .isEqualTo(target.uri().bare());
        } catch (MalformedException | Refusal refused) {
            assertThat(refused).hasMessageMatching("(?s).+");
        }
    }
}
