package org.mcptt.procedures;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Explanation;
import org.mcptt.api.operations.Order;
import org.mcptt.api.routing.Role;
import org.mcptt.operations.ControlRoomService;
import org.mcptt.operations.source.Sources;
import org.mcptt.runtime.EngineSwitchboard;

/** The emergency fleet, with a control room. */
abstract class DeskRig extends EmergencyRig {
    ControlRoomService desk;
    Path records;

    @BeforeEach
    void openDesk(@TempDir Path folder) {
        records = folder;
        desk = new ControlRoomService(
                new Sources(new Settling(), () -> Optional.of(directory), Optional::empty, List.of(engine)),
                Map.of("records.folder", folder.toString()));
        engine.witnesses.all.add(desk);
    }

    /** The desk waits for what it has asked, and on virtual time nothing runs meanwhile. */
    private final class Settling extends EngineSwitchboard {
        Settling() {
            super(engine);
        }

        private <T> T settled(T stage) {
            time.settle();
            return stage;
        }

        @Override
        public CompletionStage<?> order(Role role, String key, Order order) {
            return settled(super.order(role, key, order));
        }

        @Override
        public CompletionStage<Explanation> explain(McpttId user, GroupId group, Urgency urgency) {
            return settled(super.explain(user, group, urgency));
        }

        @Override
        public CompletionStage<List<Watching>> subscriptions() {
            return settled(super.subscriptions());
        }
    }

    @AfterEach
    void closeDesk() {
        engine.witnesses.all.clear();
        desk.close();
    }

    String act(ControlRoom.Operation operation, String... arguments) {
        String outcome = desk.act("test", operation, List.of(arguments));
        time.settle();
        return outcome;
    }

    /** Some columns of each row, without the scheme and domain of any ID. */
    List<String> view(ControlRoom.View view, String search, String... columns) {
        return desk.view(view, search, 100).rows().stream()
                .map(row -> brief(Arrays.stream(columns)
                        .map(row::get)
                        .map(String::valueOf)
                        .collect(Collectors.joining(" "))))
                .toList();
    }

    static String brief(String text) {
        return text.replaceAll("sip:|@mcptt.example.org", "").strip();
    }

    /** The lines of a record file, once all has been written. */
    List<String> written(String file) throws IOException {
        closeDesk();
        return Files.readAllLines(records.resolve(file));
    }
}
