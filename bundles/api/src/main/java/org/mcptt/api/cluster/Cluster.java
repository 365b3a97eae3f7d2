package org.mcptt.api.cluster;

import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mcptt.api.store.Store;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Members, the owner of each shard of the keys, and a backed-up copy of what each shard holds. What the bytes mean is
 * the runtime's business. No method blocks.
 */
@ProviderType
public interface Cluster {
    int SHARDS = 256;

    /** Begins to look for the other members. */
    void join(Membership membership, Listener listener);

    /** Leaves for good. */
    CompletionStage<?> leave();

    /** Says whether this member wants shards. It keeps them all the same while the others alone are no majority. */
    void wantShards(boolean wanted);

    /** Takes a shard for one tenure. Empty while another member that is still there holds it. */
    CompletionStage<Optional<Content>> claim(int shard, String tenure);

    /**
     * Completes once another member has the changes: with false if the tenure is over. After a failure it may be
     * repeated.
     */
    CompletionStage<Boolean> write(int shard, String tenure, List<Store.Change> changes);

    /** Lets the next owner claim a shard. It is orderly if every last change has been written. */
    CompletionStage<?> release(int shard, String tenure, boolean orderly);

    /** Gives the answer of that member's listener. It fails if the member goes, or is slow. */
    CompletionStage<byte[]> ask(String member, byte[] message);

    /** Is called on the cluster's threads, and must not block. */
    interface Listener {
        void changed(View view);

        CompletionStage<byte[]> answer(byte[] message);
    }

    /** A shard's values, by key and name, and whether its last tenure had an orderly end. */
    record Content(Map<String, Map<String, byte[]>> keys, boolean orderly) {}

    /** A member. Its ID is new each time that it joins. */
    record Member(String id, InetSocketAddress address, boolean takesShards) {}

    /**
     * The cluster as this member sees it.
     *
     * @param owners for each shard, the ID of the member that should hold it, or nothing for now
     * @param majority whether enough members are here for it to serve
     */
    record View(String self, List<Member> members, List<String> owners, boolean majority) {
        public static final View NONE = new View("", List.of(), Collections.nCopies(SHARDS, ""), false);

        public boolean has(String member) {
            return members.stream().anyMatch(each -> each.id().equals(member));
        }
    }
}
