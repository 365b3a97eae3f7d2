package org.mcptt.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.procedure.RightsPolicy;
import org.mcptt.api.procedure.Wording;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.Router;
import org.mcptt.api.store.Store;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.api.warning.WarningCatalogue;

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

    private final ReadWriteLock inUse = new ReentrantReadWriteLock();
    private final Map<Role, Slot<McpttFunction<?>>> functions = new EnumMap<>(Role.class);
    private final List<Slot<?>> all = new ArrayList<>();
    private final Scheduler scheduler;

    Services(Scheduler scheduler) {
        this.scheduler = scheduler;
        transport = slot("SIP transport", scheduler);
        codec = slot("body codec", scheduler);
        router = slot("router", scheduler);
        directory = slot("directory", scheduler);
        policies = slot("policy", scheduler);
        catalogues = slot("warning catalogue", scheduler);
        floor = slot("floor control", scheduler);
        relay = slot("media relay", scheduler);
        store = slot("store", scheduler);
        tokens = slot("token verifier", scheduler);
        cluster = optionalSlot("cluster");
        rightsPolicies = optionalSlot("rights policy");
        wordings = optionalSlot("wording");
        for (Role role : Role.ofFunctions()) {
            functions.put(role, slot(role.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " function", scheduler));
        }
    }

    private <T> Slot<T> slot(String name, Scheduler scheduler) {
        Slot<T> slot = new Slot<>(name, scheduler, inUse.writeLock());
        all.add(slot);
        return slot;
    }

    /** For a service that the server is ready without. */
    <T> Slot<T> optionalSlot(String name) {
        return new Slot<>(name, scheduler, inUse.writeLock());
    }

    public Slot<McpttFunction<?>> function(Role role) {
        return requireNonNull(functions.get(role));
    }

    /** Held while an event runs. */
    Lock inUse() {
        return inUse.readLock();
    }

    /** What is missing. A function that does not belong here is not, unless none does. */
    List<String> absences(Predicate<Role> belongs) {
        Set<Slot<?>> spare = new HashSet<>();
        if (Role.ofFunctions().stream().anyMatch(belongs)) {
            Role.ofFunctions().stream()
                    .filter(belongs.negate())
                    .map(this::function)
                    .forEach(spare::add);
        }
        if (spare.contains(function(Role.CONTROLLING))) {
            spare.add(floor);
        }
        return all.stream()
                .filter(slot -> !spare.contains(slot))
                .flatMap(slot -> slot.absence().stream())
                .toList();
    }
}
