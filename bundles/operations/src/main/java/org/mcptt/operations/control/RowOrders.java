package org.mcptt.operations.control;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.operations.ControlRoom;

/** The order of a view's rows, for merging those of several members. */
final class RowOrders {
    private RowOrders() {}

    /** Returns nothing for a view that is the same on every member, and so needs no merging. */
    static Optional<Comparator<Map<String, Object>>> of(ControlRoom.View view) {
        return Optional.ofNullable(
                switch (view) {
                    case USERS -> by("user");
                    case GROUPS -> Comparator.comparing(RowOrders::rankOfGroup).thenComparing(by("group"));
                    case AFFILIATIONS -> by("user").thenComparing(by("group"));
                    case SUBSCRIPTIONS -> by("subscriber").thenComparing(by("to"));
                    case REFUSALS -> by("time").reversed();
                    case CALLS -> by("urgency").thenComparing(by("target"));
                    case FLOORS -> by("target");
                    case EMERGENCIES -> by("since").reversed();
                    case UNCONFIRMED -> by("group").thenComparing(by("user"));
                    case PROCEDURES -> by("procedure").thenComparing(by("key"));
                    case HISTORY -> by("started").reversed();
                    case STATUS, CLUSTER, PARTNERS, ROUTES, POLICIES -> null;
                });
    }

    private static Comparator<Map<String, Object>> by(String column) {
        return Comparator.comparing(row -> String.valueOf(row.get(column)));
    }

    private static int rankOfGroup(Map<String, Object> row) {
        if (!"normal".equals(row.get("urgency")) || !List.of().equals(row.get("alerts"))) {
            return 0;
        }
        return "".equals(row.get("session")) ? 2 : 1;
    }
}
