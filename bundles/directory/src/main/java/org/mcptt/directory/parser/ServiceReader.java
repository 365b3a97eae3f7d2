package org.mcptt.directory.parser;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.floor.FloorSettings;
import org.mcptt.api.floor.FloorTimer;

/** Reads the service configuration (TS 24.484 clause 8.4). */
public final class ServiceReader {
    /** T4 has no element in the standard's schema, and goes in {@code <anyExt>}. */
    private static final Map<FloorTimer, String> TIMERS = Map.of(
            FloorTimer.T1,
            "T1-end-of-rtp-media",
            FloorTimer.T3,
            "T3-stop-talking-grace",
            FloorTimer.T4,
            "T4-inactivity",
            FloorTimer.T7,
            "T7-floor-idle",
            FloorTimer.T8,
            "T8-floor-revoke",
            FloorTimer.T20,
            "T20-floor-granted");

    private static final Vocabulary NAMES = new Vocabulary("service-configuration-info", """
            service-configuration-info: service-configuration-params
            service-configuration-params: on-network
            on-network: transmit-time floor-control-queue fc-timers-counters emergency-call private-call
                emergency-resource-priority imminent-peril-resource-priority normal-resource-priority
                max-simultaneous-authorizations
            transmit-time: time-limit
            floor-control-queue: depth
            fc-timers-counters: T1-end-of-rtp-media T3-stop-talking-grace T4-inactivity T7-floor-idle T8-floor-revoke
                T20-floor-granted T55-connect T56-disconnect C7-floor-idle C20-floor-granted C55-connect C56-disconnect
            emergency-call: group-time-limit private-cancel-timeout
            private-call: hang-time max-duration-with-floor-control max-duration-without-floor-control
            emergency-resource-priority: resource-priority-namespace resource-priority-priority
            imminent-peril-resource-priority: resource-priority-namespace resource-priority-priority
            normal-resource-priority: resource-priority-namespace resource-priority-priority
            """);

    private ServiceReader() {}

    public static ParseResult<ServiceConfiguration> read(byte[] content, String source) {
        return NAMES.read(content, source, ServiceReader::service);
    }

    private static ServiceConfiguration service(XmlNode root) {
        return root.one("service-configuration-params", "on-network")
                .map(network -> new ServiceConfiguration(
                        floor(network),
                        repeats(network, "55-connect"),
                        repeats(network, "56-disconnect"),
                        privateCalls(network),
                        emergencies(network),
                        network.one("max-simultaneous-authorizations").map(XmlNode::asLimit)))
                .orElse(ServiceConfiguration.DEFAULTS);
    }

    private static FloorSettings floor(XmlNode network) {
        Map<FloorTimer, Duration> timers = new EnumMap<>(FloorTimer.class);
        TIMERS.forEach((timer, name) ->
                network.duration("fc-timers-counters", name).ifPresent(time -> timers.put(timer, time)));
        network.duration("transmit-time", "time-limit").ifPresent(time -> timers.put(FloorTimer.T2, time));
        FloorSettings usual = FloorSettings.DEFAULTS;
        return new FloorSettings(
                timers,
                count(network, "fc-timers-counters", "C7-floor-idle").orElse(usual.idleLimit()),
                count(network, "fc-timers-counters", "C20-floor-granted").orElse(usual.grantedLimit()),
                count(network, "floor-control-queue", "depth").orElse(usual.queueDepth()));
    }

    private static ServiceConfiguration.Repeats repeats(XmlNode network, String name) {
        ServiceConfiguration.Repeats usual = ServiceConfiguration.Repeats.DEFAULTS;
        return new ServiceConfiguration.Repeats(
                unlessZero(network, "fc-timers-counters", "T" + name).orElse(usual.interval()),
                count(network, "fc-timers-counters", "C" + name).orElse(usual.limit()));
    }

    private static ServiceConfiguration.PrivateCalls privateCalls(XmlNode network) {
        return new ServiceConfiguration.PrivateCalls(
                network.duration("private-call", "hang-time"),
                unlessZero(network, "private-call", "max-duration-with-floor-control"),
                unlessZero(network, "private-call", "max-duration-without-floor-control"));
    }

    private static ServiceConfiguration.Emergencies emergencies(XmlNode network) {
        ServiceConfiguration.Emergencies usual = ServiceConfiguration.DEFAULTS.emergencies();
        return new ServiceConfiguration.Emergencies(
                unlessZero(network, "emergency-call", "group-time-limit"),
                unlessZero(network, "emergency-call", "private-cancel-timeout"),
                priority(network, "emergency").orElse(usual.emergency()),
                priority(network, "imminent-peril").orElse(usual.imminentPeril()),
                priority(network, "normal").orElse(usual.normal()));
    }

    /** RFC 4412 clause 3.1. */
    private static Optional<String> priority(XmlNode network, String urgency) {
        return network.one(urgency + "-resource-priority").map(node -> {
            String value = Stream.of("namespace", "priority")
                    .map(half -> node.one("resource-priority-" + half)
                            .map(XmlNode::text)
                            .orElse(""))
                    .collect(Collectors.joining("."));
            if (!value.matches("[\\w-]+\\.[\\w-]+")) {
                throw node.problem("<" + node.name()
                        + "> needs a namespace and a priority, such as mcpttp and 15, not \"" + value + '"');
            }
            return value;
        });
    }

    private static Optional<Duration> unlessZero(XmlNode network, String... path) {
        return network.duration(path).filter(time -> !time.isZero());
    }

    private static Optional<Integer> count(XmlNode network, String... path) {
        return network.one(path).map(node -> node.asNumber(0, 65_535));
    }
}
