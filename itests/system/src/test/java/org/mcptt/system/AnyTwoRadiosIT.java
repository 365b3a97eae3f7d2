package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Any two legal radios that have a mode of AMR-WB in common hear each other, bit for bit, in any kind of call, and again
 * after any way of holding it. {@code -Dmcptt.seed} gives the first seed, and {@code -Dmcptt.pairs} how many are tried.
 */
class AnyTwoRadiosIT extends WithServer {
    private static final long FIRST_SEED = Long.getLong("mcptt.seed", 1);
    private static final int PAIRS = Integer.getInteger("mcptt.pairs", 100);
    private static final List<String> HOLDS = List.of("sendonly", "recvonly", "inactive", "0.0.0.0", "port 0");

    private boolean hasIpv6;

    @Override
    void prepare() throws Exception {
        super.prepare();
        hasIpv6 = NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null;
        server.set("media.address", hasIpv6 ? "127.0.0.1, [::1]" : "127.0.0.1");
        server.set("sip.user-requests-per-second", "1000");
    }

    @Test
    void hearEachOther() throws Exception {
        try (TextCore core = new TextCore(radioPort, server.sipPort())) {
            for (long seed = FIRST_SEED; seed < FIRST_SEED + PAIRS; seed++) {
                Random random = new Random(new SplittableRandom(seed).nextLong());
                int commonMode = random.nextInt(9);
                String type = List.of("chat", "prearranged", "private").get(random.nextInt(3));
                try (MadeRadio caller = new MadeRadio("engine1", Make.of(random, commonMode, hasIpv6));
                        MadeRadio other = new MadeRadio("engine2", Make.of(random, commonMode, hasIpv6))) {
                    assertThatCode(() -> converse(core, type, caller, other, random))
                            .as("seed %d, %s%n%s%n%s", seed, type, caller.make, other.make)
                            .doesNotThrowAnyException();
                } finally {
                    core.hangUpAll();
                }
            }
        }
    }

    private static void converse(TextCore core, String type, MadeRadio caller, MadeRadio other, Random random)
            throws Exception {
        core.radios.putAll(Map.of(caller.name, caller, other.name, other));
        core.call(
                caller,
                type,
                Map.of("chat", "station", "prearranged", "fireground").getOrDefault(type, other.name));
        if (type.equals("chat")) {
            core.call(other, type, "station");
        }
        assertHeard(caller, other, random);
        assertHeard(other, caller, random);

        MadeRadio holder = random.nextBoolean() ? caller : other;
        String hold = HOLDS.get(random.nextInt(HOLDS.size()));
        core.reinvite(holder, holder.offer(hold));
        core.reinvite(holder, random.nextBoolean() ? "" : holder.offer(""));
        assertHeard(holder, holder.equals(caller) ? other : caller, random);
        assertHeard(holder.equals(caller) ? other : caller, holder, random);
    }

    private static void assertHeard(MadeRadio talker, MadeRadio listener, Random random) throws IOException {
        List<AmrPayload.Frame> said = talker.talk(random);
        assertThat(listener.hear(said.size())).isEqualTo(said);
        talker.release();
    }
}
