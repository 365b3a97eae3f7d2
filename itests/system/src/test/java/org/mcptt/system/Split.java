package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.awaitility.Awaitility;
import org.mcptt.client.Call;
import org.mcptt.client.Radio;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;
import org.mcptt.demo.Trio;

/** The split of a cluster. It changes routes, so {@link SplitClusterIT} runs it in a network namespace of its own. */
final class Split {
    private Split() {}

    public static void main(String[] arguments) throws Exception {
        assertThat(Outside.run("ip", "link", "show", "up"))
                .as("this is not the host's network")
                .isEmpty();
        Outside.run("ip", "link", "set", "lo", "up");
        // Loopback's own rule comes first unless it is moved.
        Outside.run("ip", "rule", "add", "pref", "100", "lookup", "local");
        Outside.run("ip", "rule", "del", "pref", "0");
        Awaitility.setDefaultTimeout(Duration.ofSeconds(30));
        try (ClusterSite site = new ClusterSite("Split")) {
            run(site);
        }
    }

    private static void cut(String action, int member) throws Exception {
        for (String way : List.of("from", "to")) {
            Outside.run("ip", "rule", action, "pref", "10", way, Trio.addressOf(member), "blackhole");
        }
    }

    /** Only the members' own traffic is cut. The radios and Kamailio reach both sides throughout. */
    private static void run(ClusterSite site) throws Exception {
        Radio engine1 = site.signIn("engine1");
        Radio engine2 = site.signIn("engine2");
        Call first = ClusterSite.join(engine1);
        Call second = ClusterSite.join(engine2);
        Voices.talks(first, second);
        ServerProcess alone = site.trio.busiest();
        int member = site.trio.servers().indexOf(alone);

        cut("add", member);
        await().until(() -> alone.get("/health/ready")
                .equals("not ready\nerror: this member is in a minority: it sees 1 of the cluster's 3 members\n"));
        await().until(() -> alone.reading("mcptt_media_legs") == 0 && site.total("mcptt_calls") == 1);
        ClusterSite.talksAgain(second, first);
        WithServer.result(engine1.account().affiliate(List.of(SampleFleet.STATION)));
        WithServer.result(engine2.emergency().raise(SampleFleet.STATION));
        assertThat(alone.shell("mcptt:emergencies")).contains("in a minority");

        cut("del", member);
        alone.awaitReadiness();
        site.trio.awaitBalance();
        assertThat(site.total("mcptt_calls")).isOne();
        assertThat(alone.shell("mcptt:emergencies")).contains("engine2");
        assertThat(ClusterSite.affiliationsOf(engine1)).containsExactly(SampleFleet.STATION);
        ClusterSite.talksAgain(first, second);
        System.out.println("healed");
    }
}
