package org.mcptt.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.UnsupportedBodyException;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.mcptt.bodies.StandardBodyCodec;
import org.mcptt.toolkit.sdp.Speech;

/** A body is read or refused by name, and what is read can be written. */
class BodiesFuzzTest {
    private static final BodyCodec CODEC = new StandardBodyCodec();

    @FuzzTest(maxDuration = "60s")
    void multipart(byte[] content) {
        Body body;
        try {
            body = CODEC.decode(new RawPart("multipart/mixed;boundary=b", content));
        } catch (MalformedException | UnsupportedBodyException refused) {
            assertThat(refused).hasMessageMatching("(?s).+");
            return;
        }
        body.find(Sdp.class).ifPresent(sdp -> {
            Speech.in(sdp);
            assertThat(CODEC.encode(Body.of(sdp)).content()).startsWith("v=0".getBytes(UTF_8));
        });
        body.find(McpttInfo.class)
                .ifPresent(info -> assertThat(CODEC.decode(CODEC.encode(Body.of(info)))
                                .find(McpttInfo.class)
                                .map(McpttInfo::fields))
                        .contains(info.fields()));
    }
}
