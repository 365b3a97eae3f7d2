package org.mcptt.operations;

import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.packet.Pcap;

/** The control room of this server alone. */
record OwnDesk(Sources sources, Refusals refusals, CallRecorder recorder, Trace packets) implements Room {
    private static final int MAX_TRACED = 2000;

    @Override
    public ControlRoom.Table view(ControlRoom.View view, String search, int limit) {
        Listing listing = new Listing(search, limit);
        FleetViews fleet = new FleetViews(sources, listing);
        CallViews running = new CallViews(sources, listing, recorder);
        ServerViews server = new ServerViews(sources, listing);
        return switch (view) {
            case STATUS -> server.status();
            case CLUSTER -> listing.of(Stream.empty());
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
            case EMERGENCIES -> new EmergencyViews(sources, listing, recorder).emergencies();
            case UNCONFIRMED -> new EmergencyViews(sources, listing, recorder).unconfirmed();
            case PROCEDURES -> server.procedures();
            case HISTORY -> running.history();
        };
    }

    @Override
    public String perform(ControlRoom.Operation operation, List<String> arguments) {
        return new Interventions(sources).perform(operation, arguments);
    }

    /** 2 if this server has a session of that name, 1 if it holds a group of that name, and else 0. */
    int claimTo(String name) {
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
        Pcap pcap = new Pcap();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(Pcap.fileHeader());
        found.stream()
                .map(TraceSearch.Found::packet)
                .forEach(packet -> out.writeBytes(pcap.records(
                        packet.time, packet.kind == WireTap.Kind.SIP_TCP, packet.from, packet.to, packet.bytes)));
        return new Capture(Base64.getEncoder().encodeToString(out.toByteArray()), found.size());
    }
}
