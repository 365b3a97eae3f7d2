package org.mcptt.runtime.service;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.RightsPolicy;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.procedure.Wording;
import org.mcptt.api.routing.Router;
import org.mcptt.api.store.Store;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.api.warning.WarningCatalogue;
import org.mcptt.runtime.mailbox.Scheduler;

/** The replaceable services that the runtime works with. */
public final class Services {
    public final Slot<SipTransport> transport;
    public final Slot<BodyCodec> codec;
    public final Slot<Router> router;
    public final Slot<Directory> directory;
    public final Slot<Policy> policies;
    public final Slot<WarningCatalogue> catalogues;
    public final Slot<FloorControl> floor;
    public final Slot<MediaRelay> relay;
    public final Slot<Store> store;
    public final Slot<TokenVerifier> tokens;
    public final Slot<Cluster> cluster;
    public final Slot<RightsPolicy> rightsPolicies;
    public final Slot<Wording> wordings;
    public final Slot<CallType> callTypes;
    public final Procedures procedures;
    public final Observers observers = new Observers();
    public final Restoration restoration;

    private final ReadWriteLock inUse = new ReentrantReadWriteLock();
    private final List<Slot<?>> all = new ArrayList<>();
    private final Scheduler scheduler;

    public Services(Scheduler scheduler) {
        this.scheduler = scheduler;
        transport = slot("SIP transport");
        codec = slot("body codec");
        router = slot("router");
        directory = slot("directory");
        policies = slot("policy");
        catalogues = slot("warning catalogue");
        floor = slot("floor control");
        relay = slot("media relay");
        store = slot("store");
        tokens = slot("token verifier");
        cluster = optionalSlot("cluster");
        rightsPolicies = optionalSlot("rights policy");
        wordings = optionalSlot("wording");
        callTypes = optionalSlot("call type");
        procedures = new Procedures(this::optionalSlot, scheduler);
        restoration = new Restoration(store);
    }

    private <T> Slot<T> slot(String name) {
        Slot<T> slot = optionalSlot(name);
        all.add(slot);
        return slot;
    }

    /** For a service that the server is ready without. */
    private <T> Slot<T> optionalSlot(String name) {
        return new Slot<>(name, scheduler, inUse.writeLock());
    }

    /** Held while an event runs. */
    public Lock inUse() {
        return inUse.readLock();
    }

    /** What the server lacks to be ready. One that controls no groups needs no floor control. */
    public List<String> absences() {
        boolean needsFloor = procedures.belongsHere(SharedSlice.GROUPS.procedure());
        return Stream.concat(
                        all.stream()
                                .filter(slot -> needsFloor || !slot.equals(floor))
                                .flatMap(slot -> slot.absence().stream()),
                        procedures.absences())
                .toList();
    }
}
