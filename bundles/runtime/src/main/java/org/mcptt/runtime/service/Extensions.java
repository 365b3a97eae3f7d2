package org.mcptt.runtime.service;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.RightsPolicy;
import org.mcptt.api.procedure.Wording;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.warning.WarningCatalogue;
import org.mcptt.runtime.mailbox.Scheduler;

/** The policies, warning catalogues and call types, each behind a {@link Guard}. */
public final class Extensions {
    private static final String CALL_TYPE = "call type";

    private record Guarded(String kind, String name, int ranking, Guard guard, Runnable removal) {}

    private final Services services;
    private final Scheduler scheduler;
    private final Map<List<Object>, Guarded> guarded = new ConcurrentHashMap<>();
    private final Map<Object, String> faulty = new ConcurrentHashMap<>();

    public Extensions(Services services, Scheduler scheduler) {
        this.services = services;
        this.scheduler = scheduler;
    }

    static int ranking(Map<String, Object> properties) {
        return properties.get("service.ranking") instanceof Integer given ? given : 0;
    }

    public void addPolicy(Policy policy, Map<String, Object> properties) {
        add(
                services.policies,
                "policy",
                policy,
                properties,
                guard -> question -> guard.ask(question.permission(), () -> policy.decide(question)));
    }

    public void addCatalogue(WarningCatalogue catalogue, Map<String, Object> properties) {
        add(
                services.catalogues,
                "warning catalogue",
                catalogue,
                properties,
                guard -> reason -> guard.ask(reason, () -> catalogue.find(reason)));
    }

    public void addRightsPolicy(RightsPolicy policy, Map<String, Object> properties) {
        add(
                services.rightsPolicies,
                "rights policy",
                policy,
                properties,
                guard -> (right, claim) -> guard.ask(right, () -> policy.decide(right, claim)));
    }

    public void addWording(Wording wording, Map<String, Object> properties) {
        add(
                services.wordings,
                "wording",
                wording,
                properties,
                guard -> reason -> guard.ask(reason, () -> wording.find(reason)));
    }

    void addCallType(CallType type, Map<String, Object> properties) {
        String name;
        try {
            name = requireNonNull(type.name(), "it has no name");
        } catch (RuntimeException | LinkageError unusable) {
            faulty.put(
                    type,
                    "the call type " + type.getClass().getName() + " cannot be used: "
                            + Syntax.printable(String.valueOf(unusable.getMessage())));
            return;
        }
        add(
                services.callTypes,
                CALL_TYPE,
                type,
                properties,
                guard -> new GuardedCallType(name, type, guard, scheduler));
    }

    private <T> void add(
            Slot<T> slot, String kind, T service, Map<String, Object> properties, Function<Guard, T> wrap) {
        Guard guard = new Guard(
                "the " + kind + ' ' + service.getClass().getName(),
                kind.equals(CALL_TYPE) ? "it claims no call and admits nobody" : "the next one is asked",
                properties,
                scheduler);
        T wrapped = wrap.apply(guard);
        guarded.put(
                List.of(slot, service),
                new Guarded(
                        kind, service.getClass().getName(), ranking(properties), guard, () -> slot.remove(wrapped)));
        slot.add(wrapped, ranking(properties));
    }

    public <T> void remove(Slot<T> slot, T service) {
        faulty.remove(service);
        Guarded gone = guarded.remove(List.of(slot, service));
        if (gone != null) {
            gone.removal().run();
            gone.guard().close();
        }
    }

    /** What takes part in answering a question or wording a refusal. */
    public List<Switchboard.Extension> describe() {
        return guarded.values().stream()
                .filter(each -> !each.kind().equals(CALL_TYPE))
                .sorted(Comparator.comparing(Guarded::kind).thenComparing(Guarded::ranking, Comparator.reverseOrder()))
                .map(each -> new Switchboard.Extension(
                        each.kind(),
                        each.name(),
                        each.ranking(),
                        each.guard().faults.sum(),
                        each.guard().complaint()))
                .toList();
    }

    public List<String> complaints() {
        return Stream.concat(
                        faulty.values().stream(),
                        guarded.values().stream().flatMap(each -> each.guard().complaint().stream()))
                .toList();
    }

    public long faults() {
        return guarded.values().stream()
                .mapToLong(each -> each.guard().faults.sum())
                .sum();
    }
}
