package org.mcptt.runtime;

import java.util.Optional;
import java.util.regex.Pattern;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.id.LegId;

/** Which shard a key is in. In a cluster, each of our tags ends with its key's, so any member can pass a message on. */
final class Shards {
    private static final char MARK = '-';
    private static final Pattern NUMBER = Pattern.compile("\\d{1,3}");

    private Shards() {}

    /** The role is left out, so the two functions of a group run together. */
    static int of(String id) {
        return Math.floorMod((id.hashCode() * 0x9E3779B1) >>> 16, Cluster.SHARDS);
    }

    static String marked(String token, int shard) {
        return token + MARK + shard;
    }

    static String unmarked(String token) {
        return token.lastIndexOf(MARK) < 0 ? token : token.substring(0, token.lastIndexOf(MARK));
    }

    static Optional<Integer> in(LegId leg) {
        int mark = leg.tag().lastIndexOf(MARK);
        return Optional.of(leg.tag().substring(mark + 1))
                .filter(end -> mark > 0 && NUMBER.matcher(end).matches())
                .map(Integer::valueOf)
                .filter(shard -> shard < Cluster.SHARDS);
    }
}
