package org.mcptt.procedures;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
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
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.operations.ControlRoomService;
import org.mcptt.operations.source.Sources;
import org.mcptt.testkit.EmergencyRig;

/** The emergency fleet, with a control room. */
abstract class DeskRig extends EmergencyRig {
    ControlRoomService desk;
    Path records;

    @BeforeEach
    void openDesk(@TempDir Path folder) {
        records = folder;
        desk = new ControlRoomService(
                new Sources(settling(), () -> Optional.of(directory), Optional::empty, List.of(engine)),
                Map.of("records.folder", folder.toString()));
        engine.whiteboard.add(desk, Map.of());
    }

    /** The desk waits for what it has asked, and on virtual time nothing runs meanwhile. */
    private Switchboard settling() {
        Switchboard real = engine.switchboard;
        return (Switchboard) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Switchboard.class}, (proxy, method, arguments) -> {
                    try {
                        Object result = method.invoke(real, arguments);
                        if (result instanceof CompletionStage) {
                            time.settle();
                        }
                        return result;
                    } catch (InvocationTargetException thrown) {
                        throw thrown.getCause();
                    }
                });
    }

    @AfterEach
    void closeDesk() {
        engine.whiteboard.remove(desk);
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
