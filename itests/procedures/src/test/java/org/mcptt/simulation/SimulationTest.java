package org.mcptt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Seeded scenes of radios, documents and servers that misbehave, checked against a model. {@code -Dmcptt.seed} gives the
 * first seed, and {@code -Dmcptt.scenes} how many are played.
 */
class SimulationTest {
    private static final long FIRST_SEED = Long.getLong("mcptt.seed", 1);
    private static final int SCENES = Integer.getInteger("mcptt.scenes", 1500);
    /** Scenes that have found faults, and lie beyond the usual ones. */
    private static final long[] ONCE_FAILED = {
        33_122, 33_741, 36_008, 45_554, 59_280, 61_990, 64_732, 64_791, 66_459, 67_594, 78_216, 80_551, 82_191, 84_839,
        92_753
    };

    private static final int MOST_REPORTS = Integer.getInteger("mcptt.reports", 3);

    @Test
    void noEmergencyIsLost() {
        List<Scene> failed = LongStream.concat(
                        LongStream.range(FIRST_SEED, FIRST_SEED + SCENES), LongStream.of(ONCE_FAILED))
                .parallel()
                .mapToObj(Scene::of)
                .filter(scene -> faultIn(scene, null).isPresent())
                .toList();

        assertThat(failed.size())
                .as(() -> "failed scenes, of seeds "
                        + failed.stream().limit(100).map(Scene::seed).toList() + reportOn(failed))
                .isZero();
    }

    private static Optional<String> faultIn(Scene scene, List<String> log) {
        try {
            return Player.play(scene, log);
        } catch (RuntimeException | AssertionError broken) {
            return Optional.of(Player.describe(broken));
        }
    }

    private static Optional<String> kindOfFault(Scene scene) {
        return faultIn(scene, null).map(fault -> fault.substring(0, fault.indexOf(':')));
    }

    /** The shortest of the first few failures, each shrunk while it fails in the same way, with all of its messages. */
    private static String reportOn(List<Scene> failed) {
        return failed.stream()
                .limit(4L * MOST_REPORTS)
                .parallel()
                .map(scene -> {
                    Optional<String> kind = kindOfFault(scene);
                    return kind.isEmpty()
                            ? scene
                            : scene.shrunk(smaller -> kindOfFault(smaller).equals(kind));
                })
                .sorted(Comparator.comparing(scene -> scene.actions().size()))
                .limit(MOST_REPORTS)
                .map(scene -> {
                    List<String> log = new ArrayList<>();
                    String fault = faultIn(scene, log).orElse("it passed when it was played again");
                    return "%n%nseed %d, %s: %s%n%s%n%s"
                            .formatted(scene.seed(), scene.layout(), fault, scene.actions(), String.join("\n", log));
                })
                .collect(Collectors.joining());
    }
}
