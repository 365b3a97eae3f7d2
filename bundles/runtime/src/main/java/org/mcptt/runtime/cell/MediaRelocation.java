package org.mcptt.runtime.cell;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.Syntax;
import org.mcptt.runtime.service.Procedures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has a procedure move the media of a cell that has come here, and sees its re-INVITEs through. A leg that keeps the
 * old ports would look alive and be silent.
 */
final class MediaRelocation {
    private static final Logger LOG = LoggerFactory.getLogger(MediaRelocation.class);
    private static final int ATTEMPTS = 6;
    private static final Duration PAUSE = Duration.ofMillis(300);

    private record Offer(Headers headers, Body body, int attempts) {}

    private final Cell cell;
    private final Map<LegId, Offer> open = new HashMap<>();

    private final boolean orderly;
    private boolean begun;
    private final Cells cells;

    MediaRelocation(Cell cell, Cells cells, boolean orderly) {
        this.cell = cell;
        this.cells = cells;
        this.orderly = orderly;
    }

    /** Only the first call that does not throw {@link NotYetException} does anything. */
    void begin() {
        Procedures procedures = cells.environment.services().procedures;
        if (begun || (!cell.key.isShared() && !procedures.runs(cell.key))) {
            return;
        }
        RecordingStep step = newStep();
        try {
            cells.changes.commit(
                    cell,
                    procedures
                            .require(cell.key.procedure())
                            .resume(cell.key.id(), cell.state().orElse(null), orderly, step),
                    Optional.of(new Event.Review()));
            cells.changes.moved(cell, true);
            step.apply(cell.dialogs::respond);
        } catch (NotYetException waiting) {
            step.discard();
            throw waiting;
        } catch (RuntimeException | LinkageError failure) {
            step.discard();
            LOG.error("The calls of {} could not be resumed", Syntax.printable(cell.key.id()), failure);
            cell.dialogs.lasting().forEach(leg -> cell.dialogs.abort(leg, "its media could not be moved"));
        }
        begun = true;
    }

    /** A step that notes each offer. */
    private RecordingStep newStep() {
        return new RecordingStep(cells, cell) {
            @Override
            public void send(LegId leg, String method, Headers headers, Body body, Optional<RequestId> cause) {
                if (method.equals("INVITE")) {
                    open.put(leg, new Offer(headers, body, 1));
                }
                super.send(leg, method, headers, body, cause);
            }
        };
    }

    void saw(Event event) {
        if (!(event instanceof Event.Response answer && answer.response().isFinal())) {
            return;
        }
        Offer offer = open.get(answer.leg());
        if (offer == null || !answer.request().body().equals(offer.body())) {
            return;
        }
        open.remove(answer.leg());
        if (!answer.response().isSuccess()) {
            cells.environment
                    .scheduler()
                    .schedule(
                            PAUSE,
                            () -> cells.post(cell.key, now -> {
                                if (now.equals(cell)) {
                                    repeat(answer.leg(), offer);
                                }
                            }));
        }
    }

    private void repeat(LegId leg, Offer offer) {
        if (offer.attempts() == ATTEMPTS) {
            cell.dialogs.abort(leg, "its media could not be moved");
        } else {
            open.put(leg, new Offer(offer.headers(), offer.body(), offer.attempts() + 1));
            cell.dialogs.send(leg, "INVITE", offer.headers(), offer.body(), Optional.empty());
        }
    }
}
