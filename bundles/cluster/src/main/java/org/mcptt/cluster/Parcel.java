package org.mcptt.cluster;

import static java.util.Objects.requireNonNull;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceAware;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A batch of requests and responses for one member. */
final class Parcel implements Callable<Boolean>, HazelcastInstanceAware, Kind.Carried {
    /** A request, or the response to the request with the same number. A response without bytes reports a failure. */
    static final class Item {
        final boolean question;
        final long number;
        final byte @Nullable [] bytes;

        Item(boolean question, long number, byte @Nullable [] bytes) {
            this.question = question;
            this.number = number;
            this.bytes = bytes;
        }
    }

    final List<Item> items = new ArrayList<>();

    String sender = "";

    private @Nullable HazelcastInstance instance;

    @Override
    public void setHazelcastInstance(HazelcastInstance receiver) {
        instance = receiver;
    }

    @Override
    public Boolean call() {
        if (!(requireNonNull(instance).getUserContext().get(Post.NAME) instanceof Post post)) {
            throw new IllegalStateException("this member is still joining");
        }
        items.forEach(item -> post.receive(sender, item));
        return true;
    }

    @Override
    public Kind kind() {
        return Kind.PARCEL;
    }

    @Override
    public void writeFields(ObjectDataOutput out) throws IOException {
        out.writeString(sender);
        out.writeInt(items.size());
        for (Item item : items) {
            out.writeBoolean(item.question);
            out.writeLong(item.number);
            out.writeByteArray(item.bytes);
        }
    }

    @Override
    public void readFields(ObjectDataInput in) throws IOException {
        sender = Kind.textIn(in);
        for (int left = in.readInt(); left > 0; left--) {
            items.add(new Item(in.readBoolean(), in.readLong(), in.readByteArray()));
        }
    }
}
