package org.mcptt.runtime.state;

import java.util.Optional;
import java.util.regex.Pattern;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.id.LegId;

/** Which shard a key is in. In a cluster, each of our tags ends with its key's, so any member can pass a message on. */
public final class Shards {
    private static final char MARK = '-';
    private static final Pattern NUMBER = Pattern.compile("\\d{1,3}");

    private Shards() {}

    /** The procedure is left out, so that all the slices of one user or group are on the same member. */
    public static int of(String id) {
        return Math.floorMod((id.hashCode() * 0x9E3779B1) >>> 16, Cluster.SHARDS);
    }

    public static String marked(String token, int shard) {
        return token + MARK + shard;
    }

    public static String unmarked(String token) {
        return token.lastIndexOf(MARK) < 0 ? token : token.substring(0, token.lastIndexOf(MARK));
    }

    public static Optional<Integer> in(LegId leg) {
        int mark = leg.tag().lastIndexOf(MARK);
        return Optional.of(leg.tag().substring(mark + 1))
                .filter(end -> mark > 0 && NUMBER.matcher(end).matches())
                .map(Integer::valueOf)
                .filter(shard -> shard < Cluster.SHARDS);
    }

    /** The name under which a key is backed up in its shard. */
    public static String nameOf(Key key) {
        return KeyName.of(key).procedure() + ' ' + key.id();
    }

    public static Key keyNamed(String name) {
        return new KeyName(name.substring(0, name.indexOf(' ')), name.substring(name.indexOf(' ') + 1)).key();
    }
}
