package org.mcptt.shortdata;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mcptt.api.operations.ConsoleView;
import org.mcptt.api.operations.Switchboard;
import org.osgi.service.component.annotations.Component;

/** Shows operators the messages and notifications that are held for each user. It never shows what they say. */
@Component
public final class HeldMessagesView implements ConsoleView {
    @Override
    public String name() {
        return "short-data";
    }

    @Override
    public String title() {
        return "Short data messages held";
    }

    @Override
    public List<Map<String, Object>> rows(Switchboard switchboard, Instant now) {
        return switchboard.slicesOf("short-data", Inbox.class).entrySet().stream()
                .flatMap(inbox -> inbox.getValue().held().stream()
                        .filter(held -> held.payload().isPresent() || held.due().isPresent())
                        .map(held -> row(inbox.getKey(), held, now)))
                .toList();
    }

    /** A message that has been delivered, and is held only until its recipient reports on it, has no next attempt. */
    private static Map<String, Object> row(String recipient, Inbox.Held held, Instant now) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("recipient", recipient);
        row.put("sender", held.sender());
        row.put("group", held.group());
        row.put("ageSeconds", Math.max(0, Duration.between(held.arrived(), now).toSeconds()));
        row.put("nextAttempt", held.due());
        return row;
    }
}
