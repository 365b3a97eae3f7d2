package org.mcptt.api.directory;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorSettings;

/**
 * The parts of the service configuration (TS 24.484 clause 8.4) that the server uses.
 *
 * @param connect T55 and C55
 * @param disconnect T56 and C56
 * @param maxSignIns for a user whose profile has no limit of its own
 */
public record ServiceConfiguration(
        FloorSettings floor,
        Repeats connect,
        Repeats disconnect,
        PrivateCalls privateCalls,
        Emergencies emergencies,
        Optional<Integer> maxSignIns) {
    public static final ServiceConfiguration DEFAULTS = new ServiceConfiguration(
            FloorSettings.DEFAULTS,
            Repeats.DEFAULTS,
            Repeats.DEFAULTS,
            new PrivateCalls(Optional.empty(), Optional.empty(), Optional.empty()),
            new Emergencies(Optional.empty(), Optional.empty(), "mcpttp.15", "mcpttp.12", "mcpttp.4"));

    public ServiceConfiguration(
            FloorSettings floor,
            Repeats connect,
            Repeats disconnect,
            PrivateCalls privateCalls,
            Emergencies emergencies) {
        this(floor, connect, disconnect, privateCalls, emergencies, Optional.empty());
    }

    /** How long to wait for an acknowledgement, and how many times to send in all. */
    public record Repeats(Duration interval, int limit) {
        public static final Repeats DEFAULTS = new Repeats(Duration.ofSeconds(2), 3);
    }

    /** The time limits of private calls. */
    public record PrivateCalls(
            Optional<Duration> hangTime, Optional<Duration> withFloorControl, Optional<Duration> withoutFloorControl) {}

    /**
     * How long emergencies last, and the Resource-Priority value of each urgency.
     *
     * @param groupTimeLimit TNG2
     */
    public record Emergencies(
            Optional<Duration> groupTimeLimit,
            Optional<Duration> privateTimeLimit,
            String emergency,
            String imminentPeril,
            String normal) {
        public String resourcePriority(Urgency urgency) {
            return switch (urgency) {
                case NORMAL -> normal;
                case IMMINENT_PERIL -> imminentPeril;
                case EMERGENCY -> emergency;
            };
        }
    }
}
