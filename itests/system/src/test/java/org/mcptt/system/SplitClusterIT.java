package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class SplitClusterIT {
    @Test
    void theMinorityStopsTheCallMovesAndHealingLosesNothing() throws Exception {
        List.of("kamailio", "ip").forEach(Outside::require);
        try (Outside.Running split = Outside.start(List.of(
                "unshare",
                "--user",
                "--map-root-user",
                "--net",
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dmcptt.root=" + Outside.ROOT,
                "-Dmcptt.version=" + System.getProperty("mcptt.version"),
                "-cp",
                System.getProperty("java.class.path"),
                Split.class.getName()))) {
            split.process().waitFor(4, TimeUnit.MINUTES);
            assertThat(split.result()).contains("healed");
        }
    }
}
