package org.mcptt.toolkit.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.mcptt.api.monitoring.Monitored;

class GuardedPartTest {
    private static Monitored withObstacles(Supplier<List<String>> obstacles) {
        return new GuardedPart(new Monitored() {
            @Override
            public List<String> obstacles() {
                return obstacles.get();
            }
        });
    }

    @Test
    void aFailureIsAComplaintAndNoObstacle() {
        Monitored part = withObstacles(() -> null);

        assertThat(part.obstacles()).isEmpty();
        assertThat(part.complaints()).singleElement().asString().startsWith("the health check of");
    }

    @Test
    void oneThatHangsIsAskedOnlyOnce() {
        CompletableFuture<List<String>> stuck = new CompletableFuture<>();
        AtomicInteger asked = new AtomicInteger();
        Monitored part = withObstacles(() -> {
            asked.incrementAndGet();
            return stuck.join();
        });

        assertThat(part.obstacles()).isEmpty();
        assertThat(part.obstacles()).isEmpty();
        assertThat(part.complaints()).singleElement().asString().endsWith("does not answer");
        assertThat(asked.get()).isLessThan(2);
        stuck.complete(List.of());
    }
}
