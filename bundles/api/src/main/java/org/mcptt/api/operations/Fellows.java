package org.mcptt.api.operations;

import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.cluster.Membership;
import org.osgi.annotation.versioning.ProviderType;

/** The members of a cluster, as the operator's tools see them. */
@ProviderType
public interface Fellows {
    Membership membership();

    Cluster.View view();

    /** Whether this member runs a user, group or private call. */
    boolean holds(String key);

    /** Sets what answers this member's questions. It must not block. */
    void answerWith(@Nullable Function<String, CompletionStage<String>> answers);

    CompletionStage<String> ask(String member, String question);
}
