package org.mcptt.runtime;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Waiting for work that says whether it succeeded. */
final class Outcomes {
    private Outcomes() {}

    static CompletableFuture<Boolean> allOf(Stream<CompletableFuture<Boolean>> outcomes) {
        List<CompletableFuture<Boolean>> each = outcomes.toList();
        return CompletableFuture.allOf(each.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> each.stream().allMatch(CompletableFuture::join));
    }
}
