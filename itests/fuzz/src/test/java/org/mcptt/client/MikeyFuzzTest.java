package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;
import org.mcptt.api.id.McpttId;
import org.mcptt.demo.KeyIssuer;

/** A key message that nobody sealed opens nothing, and makes nothing throw. */
class MikeyFuzzTest {
    private static final McpttId CALLEE = new McpttId("sip:bob@mcptt.example.org");
    private static final MikeySakke KEYS = new MikeySakke(CALLEE, new KeyIssuer().keysFor(CALLEE));

    @FuzzTest(maxDuration = "60s")
    void keyMessage(byte[] message) {
        assertThat(KEYS.open(Base64.getEncoder().encodeToString(message), Optional.empty(), Instant.now()))
                .isEmpty();
    }
}
