package org.mcptt.operations.view;

import java.util.stream.Stream;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.operations.records.CallRecorder;
import org.mcptt.operations.records.RefusalLog;
import org.mcptt.operations.source.Sources;

/** The tables that every server has. */
public record BuiltInViews(Sources sources, RefusalLog refusals, CallRecorder recorder) {

    public ControlRoom.Table read(ControlRoom.View view, String search, int limit) {
        TableQuery query = new TableQuery(search, limit);
        FleetViews fleet = new FleetViews(sources, query);
        CallViews running = new CallViews(sources, query, recorder);
        ServerViews server = new ServerViews(sources, query);
        return switch (view) {
            case STATUS -> server.status();
            case CLUSTER -> query.of(Stream.empty());
            case PARTNERS -> server.partners();
            case ROUTES -> server.routes();
            case POLICIES -> server.policies();
            case USERS -> fleet.users();
            case GROUPS -> fleet.groups();
            case AFFILIATIONS -> fleet.affiliations();
            case SUBSCRIPTIONS -> fleet.subscriptions();
            case REFUSALS -> fleet.refusals(refusals);
            case CALLS -> running.calls();
            case FLOORS -> running.floors();
            case EMERGENCIES -> new EmergencyViews(sources, query, recorder).emergencies();
            case UNCONFIRMED -> new EmergencyViews(sources, query, recorder).unconfirmed();
            case PROCEDURES -> server.procedures();
            case HISTORY -> running.history();
        };
    }
}
