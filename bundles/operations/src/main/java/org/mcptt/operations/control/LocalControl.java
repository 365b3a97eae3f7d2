package org.mcptt.operations.control;

import java.util.Base64;
import java.util.List;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.sip.Syntax;
import org.mcptt.operations.records.CallHistory;
import org.mcptt.operations.records.CallRecorder;
import org.mcptt.operations.records.RefusalLog;
import org.mcptt.operations.source.Sources;
import org.mcptt.operations.trace.TraceBuffer;
import org.mcptt.operations.trace.TraceSearch;
import org.mcptt.operations.view.BuiltInViews;
import org.mcptt.operations.view.ConsoleViews;

/** The control room of this server alone. */
public record LocalControl(
        Sources sources, RefusalLog refusals, CallRecorder recorder, TraceBuffer packets, ConsoleViews views)
        implements Control {
    private static final int MAX_TRACED = 2000;

    @Override
    public ControlRoom.Table view(ControlRoom.View view, String search, int limit) {
        return new BuiltInViews(sources, refusals, recorder).read(view, search, limit);
    }

    @Override
    public ControlRoom.Table consoleViews() {
        return views.list();
    }

    @Override
    public ControlRoom.Table consoleView(String name, String search, int limit) {
        return Sources.await(views.read(name, search, limit));
    }

    @Override
    public String perform(ControlRoom.Operation operation, List<String> arguments) {
        return new OperatorActions(sources).perform(operation, arguments);
    }

    /**
     * Ranks this member as the owner of a name: 2 if it runs such a session, 1 if it runs such a group, and otherwise
     * 0.
     */
    int ownershipRank(String name) {
        if (sources.calls().stream()
                .anyMatch(held -> held.call().session().token().equals(name))) {
            return 2;
        }
        return sources.holds(sources.uriOf(name)) ? 1 : 0;
    }

    private List<TraceSearch.Found> search(ControlRoom.Subject subject, String name) {
        TraceSearch search = new TraceSearch(sources, packets.packets());
        List<CallHistory> histories = recorder.histories();
        if (subject == ControlRoom.Subject.USER) {
            return search.of(new McpttId(sources.uriOf(name)), histories);
        }
        return search.of(histories.stream()
                .filter(call -> call.session.token().equals(name))
                .findFirst()
                .or(() -> histories.stream()
                        .filter(call -> call.target.equals(sources.uriOf(name)))
                        .findFirst())
                .orElseThrow(() -> new IllegalArgumentException(
                        Syntax.printable(name) + " is no recent call's group or session")));
    }

    @Override
    public List<ControlRoom.Traced> trace(ControlRoom.Subject subject, String name) {
        List<TraceSearch.Found> found = search(subject, name);
        return found.stream()
                .skip(Math.max(0, found.size() - MAX_TRACED))
                .map(TraceSearch::describe)
                .toList();
    }

    @Override
    public Capture capture(ControlRoom.Subject subject, String name) {
        List<TraceSearch.Found> found = search(subject, name);
        return new Capture(Base64.getEncoder().encodeToString(TraceSearch.pcapOf(found)), found.size());
    }
}
