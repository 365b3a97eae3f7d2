package org.mcptt.runtime.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.toolkit.config.Config;

class ClusterSettingsTest {
    private static ServerSettings with(String key, String value) {
        Map<String, String> keys = new HashMap<>(Map.of(
                "cluster.members",
                "192.0.2.1, 192.0.2.2:5702, [2001:db8::3]",
                "cluster.address",
                "192.0.2.1:5701",
                "cluster.secret",
                "sixteen letters or more"));
        keys.put(key, value);
        return ServerSettings.from(new Config(keys));
    }

    @Test
    void everyMemberGivesTheSameContactAndNeverShowsTheSecret() {
        ServerSettings settings = with("cluster.contact", "all.example.org:5070");
        assertThat(settings.contact(ServiceIdentity.PARTICIPATING))
                .hasToString("sip:participating@all.example.org:5070");
        assertThat(settings.toString()).doesNotContain("sixteen");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cluster.members | 192.0.2.1,192.0.2.2,192.0.2.1:5701 | list 3 to 13 different members
            cluster.members | 192.0.2.1,192.0.2.2,0.0.0.0        | is not the address of one interface
            cluster.members | 192.0.2.1,192.0.2.2,a@192.0.2.3    | is not address:port
            cluster.address | 192.0.2.2                          | is not in cluster.members
            cluster.address | ''                                 | so cluster.address must be too
            cluster.secret  | short                              | at least 16 characters
            cluster.members | ''                                 | so cluster.members must be too
            """)
    void aWrongValueIsNamed(String key, String value, String complaint) {
        assertThatThrownBy(() -> with(key, value)).hasMessageContainingAll(key, complaint);
    }
}
