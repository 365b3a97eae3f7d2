package org.mcptt.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** One run of the simulation: how the servers are arranged, and what happens to them. A seed gives all of it. */
record Scene(long seed, Layout layout, List<Action> actions) {
    static final List<String> USERS = List.of("ann", "bob", "cat", "dan", "eve", "zoe");

    /** Ann has two radios. */
    static final List<String> RADIOS = List.of("ann1", "ann2", "bob1", "cat1", "dan1", "eve1", "zoe1");

    static final List<String> GROUPS = List.of("yard", "north", "south");
    static final List<String> PATCHED = List.of("north", "south");
    static final String PATCH = "both";

    /** How the servers are arranged. With partners, cat, dan and the group south are the second server's. */
    enum Layout {
        SINGLE,
        PARTNERS,
        CLUSTER
    }

    /** What can happen, and how often beside the others. */
    enum Kind {
        JOIN(5),
        LEAVE(5),
        EMERGENCY_CALL(8),
        PERIL_CALL(2),
        UPGRADE(5),
        CANCEL_IN_CALL(3),
        CANCEL_BY_MESSAGE(3),
        ALERT(4),
        CANCEL_ALERT(4),
        AFFILIATE(3),
        DEAFFILIATE(2),
        SIGN_OUT(1),
        RESTART_RADIO(5),
        PRE_ESTABLISH(3),
        MISBEHAVE(10),
        BEHAVE(4),
        PATCH(4),
        CHANGE_MEMBER(2),
        CHANGE_GROUP(2),
        CHANGE_PROFILE(1),
        UPDATE_BUNDLE(1),
        CRASH(3),
        WAIT(8);

        private final int weight;

        Kind(int weight) {
            this.weight = weight;
        }
    }

    /** One step. Each kind makes of the radio, the group and the number what it needs, so any step can be left out. */
    record Action(Kind kind, String radio, String group, int number) {
        <T> T oneOf(List<T> choices) {
            return choices.get(number % choices.size());
        }

        /** A choice that does not depend on the one above. */
        boolean flag(int which) {
            return (number >> (10 + which) & 1) == 1;
        }

        @Override
        public String toString() {
            return kind + " " + radio + " " + group + " " + number;
        }
    }

    private static final List<Kind> WEIGHTED = Arrays.stream(Kind.values())
            .flatMap(kind -> Collections.nCopies(kind.weight, kind).stream())
            .toList();

    /** A cluster takes far longer to start than the others, so it has few of the scenes. */
    static Scene of(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int draw = random.nextInt(100);
        Layout layout = draw < 2 ? Layout.CLUSTER : (draw < 22 ? Layout.PARTNERS : Layout.SINGLE);
        // Faults show when several things happen to the same radio and group, so each scene keeps mostly to a few.
        List<String> groups =
                random.nextBoolean() ? List.of("north", "north", "south") : List.of(GROUPS.get(random.nextInt(2)));
        List<String> radios =
                random.ints(3, 0, RADIOS.size() - 1).mapToObj(RADIOS::get).toList();
        List<Action> actions = new ArrayList<>();
        for (int left = 4 + random.nextInt(18); left > 0; left--) {
            actions.add(new Action(
                    pick(WEIGHTED, random),
                    pick(random.nextInt(4) == 0 ? RADIOS : radios, random),
                    pick(random.nextInt(10) == 0 ? GROUPS : groups, random),
                    random.nextInt(1 << 16)));
        }
        if (groups.size() > 1 && random.nextBoolean()) {
            actions.add(0, new Action(Kind.PATCH, radios.get(0), "north", 0));
        }
        return new Scene(seed, layout, actions);
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The scene without every step, and every server, that it can do without and still fail. */
    Scene shrunk(Predicate<Scene> fails) {
        Scene single = new Scene(seed, Layout.SINGLE, actions);
        if (layout != Layout.SINGLE && fails.test(single)) {
            return single.shrunk(fails);
        }
        for (int index = actions.size() - 1; index >= 0; index--) {
            List<Action> fewer = new ArrayList<>(actions);
            fewer.remove(index);
            Scene smaller = new Scene(seed, layout, fewer);
            if (fails.test(smaller)) {
                return smaller.shrunk(fails);
            }
        }
        return this;
    }
}
