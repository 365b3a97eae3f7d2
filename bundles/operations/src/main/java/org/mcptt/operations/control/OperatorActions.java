package org.mcptt.operations.control;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Settings;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Order;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.Syntax;
import org.mcptt.operations.source.Sources;
import org.mcptt.toolkit.config.Config;

/** Carries out an operator's actions. */
final class OperatorActions {
    private final Sources sources;

    OperatorActions(Sources sources) {
        this.sources = sources;
    }

    /** Says what was done. */
    String perform(ControlRoom.Operation operation, List<String> arguments) {
        return switch (operation) {
            case END_CALL -> order(call(expect(arguments, 1, 1, "a call")), new Order.EndCall(), "The call has ended.");
            case REVOKE_FLOOR ->
                order(call(expect(arguments, 1, 1, "a call")), new Order.RevokeFloor(), "The floor has been revoked.");
            case CANCEL_EMERGENCY ->
                cancelEmergency(
                        expect(arguments, 1, 2, "a group or a private call, and perhaps a user"),
                        arguments.stream().skip(1).findFirst());
            case PATCH ->
                patch(
                        group(expect(arguments, 3, Integer.MAX_VALUE, "a temporary group and at least two groups")),
                        arguments.stream().skip(1).map(this::group).toList());
            case UNPATCH -> unpatch(group(expect(arguments, 1, 1, "a temporary group")));
            case DRAIN -> {
                expect(arguments, 0, 1, "the seconds that calls have left, or nothing");
                sources.switchboard()
                        .drain(arguments.stream()
                                .findFirst()
                                .map(text -> Duration.ofSeconds(Config.within(text, 0, 3600))));
                yield "The server is draining, and takes only emergency calls until it is resumed.";
            }
            case RESUME -> {
                expect(arguments, 0, 0, "nothing");
                sources.switchboard().resume();
                yield "The server takes calls again.";
            }
        };
    }

    /** Checks the number of arguments. Returns the first argument, or the empty string if there is none. */
    private static String expect(List<String> arguments, int least, int most, String what) {
        if (arguments.size() < least || arguments.size() > most) {
            throw new IllegalArgumentException("give " + what);
        }
        return arguments.isEmpty() ? "" : arguments.get(0);
    }

    private GroupId group(String name) {
        return new GroupId(sources.uriOf(name));
    }

    private Optional<Sources.RunningCall> find(String name) {
        List<Sources.RunningCall> calls = sources.calls();
        return calls.stream()
                .filter(held -> held.call().session().token().equals(name))
                .findFirst()
                .or(() -> calls.stream()
                        .filter(held -> held.key().equals(sources.uriOf(name)))
                        .min(Comparator.comparing(Sources.RunningCall::role)));
    }

    private Sources.RunningCall call(String name) {
        Sources.RunningCall held = find(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        Syntax.printable(name) + " is no running call's group or session"));
        if (held.role() == Role.NON_CONTROLLING) {
            throw new IllegalArgumentException(
                    "this is part of the call of " + held.call().initiator() + "; act on that");
        }
        return held;
    }

    private String order(Sources.RunningCall call, Order order, String outcome) {
        Sources.await(sources.switchboard().order(call.role(), call.key(), order));
        return outcome;
    }

    /** A group's emergency outlives its call. */
    private String cancelEmergency(String name, Optional<String> user) {
        Optional<Sources.RunningCall> call = find(name).filter(held -> held.role() != Role.NON_CONTROLLING);
        Sources.await(sources.switchboard()
                .order(
                        call.map(Sources.RunningCall::role).orElse(Role.CONTROLLING),
                        call.map(Sources.RunningCall::key).orElseGet(() -> sources.uriOf(name)),
                        new Order.CancelEmergency(user.map(sources::uriOf).map(McpttId::new))));
        return user.isPresent() ? "The alert has been cancelled." : "The emergency has been cancelled.";
    }

    private String patch(GroupId temporary, List<GroupId> constituents) {
        Settings settings = sources.switchboard().settings();
        if (settings.owner(temporary).isPresent()) {
            throw new IllegalArgumentException(temporary + " would be a partner's group");
        }
        return Sources.retryUntilFetched(() -> {
            for (GroupId group : constituents) {
                if (!settings.owner(group)
                        .map(Partner::mutualAid)
                        .orElseGet(() ->
                                sources.directory().group(group).document().isPresent())) {
                    throw new IllegalArgumentException(
                            group + " is neither a group of this server nor one of a partner with mutual aid");
                }
            }
            sources.editableDirectory().patch(temporary, constituents);
            return "The groups are patched. Their radios call " + temporary + '.';
        });
    }

    /** Undoing a patch deletes the temporary group's state, so it is refused while that group has an emergency. */
    private String unpatch(GroupId temporary) {
        if (!sources.group(temporary.uri()).emergency().standing().isEmpty()) {
            throw new IllegalArgumentException(temporary + " has an emergency or an alert; cancel its emergency first");
        }
        sources.editableDirectory().unpatch(temporary);
        return "The patch has been undone.";
    }
}
