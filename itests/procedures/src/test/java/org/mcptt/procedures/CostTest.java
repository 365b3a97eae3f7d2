package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;

/**
 * What the commonest requests cost, counted and not timed. The counts include the kit's own radio. Lower a limit when a change
 * has lowered its cost.
 */
class CostTest extends Rig {
    private static final int ROUNDS = 50;

    private record Cost(long tasks, long timers, long kilobytes) {}

    private Line member;
    private Phone visitor;

    @BeforeEach
    void callOfFive() {
        site.chat("yard", "u0", "u1", "u2", "u3", "u4", "visitor");
        IntStream.range(0, 5).forEach(number -> member = user("u" + number).chat("yard"));
        visitor = user("visitor", "yard");
    }

    /** The first round is left out, since it loads classes. */
    private Cost costOf(Runnable work) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        work.run();
        Cost before = new Cost(time.tasks(), time.timersStarted(), threads.getCurrentThreadAllocatedBytes() / 1024);
        IntStream.range(0, ROUNDS).forEach(round -> work.run());
        return new Cost(
                (time.tasks() - before.tasks()) / ROUNDS,
                (time.timersStarted() - before.timers()) / ROUNDS,
                (threads.getCurrentThreadAllocatedBytes() / 1024 - before.kilobytes()) / ROUNDS);
    }

    private static void assertWithin(Cost cost, Cost limit) {
        assertThat(cost.tasks()).as("tasks of %s", cost).isBetween(1L, limit.tasks());
        assertThat(cost.timers()).as("timers of %s", cost).isLessThanOrEqualTo(limit.timers());
        assertThat(cost.kilobytes()).as("kilobytes of %s", cost).isBetween(1L, limit.kilobytes());
    }

    @Test
    void aRosterFetch() {
        assertWithin(
                costOf(() ->
                        assertThat(member.subscribe("yard", 0).all("NOTIFY")).hasSize(1)),
                new Cost(10, 5, 210));
    }

    @Test
    void aJoinAndALeave() {
        assertWithin(
                costOf(() -> assertThat(visitor.chat("yard").hangUp().status()).isEqualTo(200)), new Cost(15, 5, 400));
    }
}
