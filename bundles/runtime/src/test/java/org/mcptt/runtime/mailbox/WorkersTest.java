package org.mcptt.runtime.mailbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void urgentWorkAndAllThatItCausesGoesFirstThenWhatIsBegunThenWhatHasArrived() throws InterruptedException {
        BlockingQueue<String> done = new LinkedBlockingQueue<>();
        CompletableFuture<Boolean> queued = new CompletableFuture<>();
        CountDownLatch begun = new CountDownLatch(1);
        try (Workers workers = new Workers(1)) {
            workers.execute(
                    () -> {
                        begun.countDown();
                        queued.join();
                        workers.execute(() -> done.add("begun"), false);
                    },
                    false);
            begun.await();
            workers.execute(() -> done.add("arrived"), false);
            workers.execute(() -> workers.execute(() -> done.add("caused by urgent"), false), true);
            queued.complete(true);
            assertThat(List.of(done.take(), done.take(), done.take()))
                    .containsExactly("caused by urgent", "begun", "arrived");
        }
    }
}
