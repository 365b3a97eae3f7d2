package org.mcptt.controlling.request;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.operations.Order;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.state.Declaration;
import org.mcptt.controlling.group.Call;
import org.mcptt.controlling.group.GroupEmergency;
import org.mcptt.controlling.group.OwnedGroup;
import org.mcptt.controlling.group.PatchLinks;

/**
 * Carries out what an operator asks of a group. It throws {@link IllegalArgumentException} if there is nothing to act
 * on.
 */
public record OperatorOrders(OwnedGroup group, Step step) {
    public void obey(Order order) {
        if (order instanceof Order.CancelEmergency cancel) {
            cancelEmergency(cancel.alertOf());
        } else if (order instanceof Order.EndCall) {
            call().release();
        } else if (order instanceof Order.RevokeFloor) {
            call().floor.revoke();
        }
    }

    private Call call() {
        return group.call().orElseThrow(() -> new IllegalArgumentException("the group has no call"));
    }

    /** The members are told that the controlling function itself has cancelled each alert. */
    private void cancelEmergency(Optional<McpttId> alertOf) {
        List<Declaration> alerts = group.emergency.standing().stream()
                .filter(each ->
                        each.isAlert() && alertOf.map(each.user()::equals).orElse(true))
                .toList();
        boolean state = alertOf.isEmpty() && group.emergency.urgency() != Urgency.NORMAL;
        List<McpttId> below = new PatchLinks(group, step)
                .alertingInConstituents()
                .filter(user -> alertOf.map(user::equals).orElse(true)
                        && !group.emergency.alerts().containsKey(user))
                .toList();
        if (alerts.isEmpty() && below.isEmpty() && !state) {
            throw new IllegalArgumentException(alertOf.map(user -> user + " has no alert in the group")
                    .orElse("the group has no emergency or alert"));
        }
        McpttId server = new McpttId(
                step.settings().identity(ServiceIdentity.CONTROLLING).toString());
        GroupEmergency emergency = new GroupEmergency(group, step);
        for (Declaration alert : alerts) {
            emergency.end(alert, server);
            group.awareness.exposeOwnClients(alert);
        }
        below.forEach(user -> emergency.endInConstituents(user, server));
        if (state) {
            emergency.endState(Optional.empty());
        }
    }
}
