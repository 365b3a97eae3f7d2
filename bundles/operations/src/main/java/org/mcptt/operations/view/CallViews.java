package org.mcptt.operations.view;

import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.state.CallLeg;
import org.mcptt.operations.records.CallHistory;
import org.mcptt.operations.records.CallRecorder;
import org.mcptt.operations.records.Row;
import org.mcptt.operations.source.Sources;
import org.mcptt.toolkit.mcptt.CallView;

/** The tables of calls and floors. */
final class CallViews {
    private final Sources sources;
    private final TableQuery query;
    private final CallRecorder recorder;

    CallViews(Sources sources, TableQuery query, CallRecorder recorder) {
        this.sources = sources;
        this.query = query;
        this.recorder = recorder;
    }

    private ControlRoom.Table running(BiFunction<CallView, Row, Row> columns) {
        return query.of(
                sources.calls().stream().map(Sources.RunningCall::call),
                call -> Stream.concat(
                        Stream.of(call.target(), call.session().token(), call.type()),
                        call.legs().values().stream().map(CallLeg::user)),
                Comparator.comparing(CallView::urgency).reversed().thenComparing(CallView::target),
                call -> columns.apply(
                        call, new Row().with("session", call.session().token()).with("target", call.target())));
    }

    ControlRoom.Table calls() {
        return running((call, row) -> row.with("type", call.type())
                .with("urgency", call.urgency())
                .with("initiator", call.initiator())
                .with("started", recorder.running(call.session()).map(history -> history.started))
                .with("inCall", call.connected().map(CallLeg::user).distinct().toList())
                .with(
                        "ringing",
                        call.legs().values().stream()
                                .filter(leg -> leg.phase() == CallLeg.Phase.INVITED)
                                .map(CallLeg::user)
                                .toList())
                .with("talker", call.talker()));
    }

    ControlRoom.Table floors() {
        return running((call, row) -> row.with("state", stateOf(call))
                .with("talker", call.talker())
                .with("since", recorder.running(call.session()).flatMap(CallHistory::talkingSince))
                .with("queue", call.queue()));
    }

    private static String stateOf(CallView call) {
        if (call.floor()
                .filter(floor -> floor.general() instanceof Floor.PendingRevoke)
                .isPresent()) {
            return "revoking";
        }
        return call.talker().isPresent() ? "taken" : "idle";
    }

    ControlRoom.Table history() {
        return query.of(
                recorder.histories().stream(),
                call -> Stream.concat(
                        Stream.of(call.target, call.initiator, call.session.token()),
                        call.participations().stream().map(CallHistory.Participation::user)),
                call -> new Row()
                        .with("session", call.session.token())
                        .with("target", call.target)
                        .with("type", call.type)
                        .with("initiator", call.initiator)
                        .with("started", call.started)
                        .with("ended", call.ended())
                        .with("why", call.why()));
    }
}
