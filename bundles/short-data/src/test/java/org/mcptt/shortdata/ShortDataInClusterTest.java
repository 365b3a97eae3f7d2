package org.mcptt.shortdata;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The same service in a cluster, of which it knows nothing. */
class ShortDataInClusterTest extends ShortDataTest {
    @Override
    protected boolean isClustered() {
        return true;
    }

    @Test
    void aPendingRedeliveryOutlivesItsMember() {
        toUser(ann, ASKS_DELIVERY, "bob");
        report(bob, "ann", 1);
        got(bob);
        members.ownerOf("bob").crash();
        seconds(61);

        assertThat(got(bob)).hasSize(1);
        assertThat(report(bob, "ann", 2).status()).isEqualTo(202);
        assertThat(got(ann)).hasSize(1);
    }
}
