package org.mcptt.runtime.cell;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.mailbox.Timers;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.subscription.Notifier;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.focus.RosterNotifications;

/** Everything that is held for one key: its slice of state, dialogs, subscriptions, timers and media legs. */
public final class Cell {
    public final Key key;
    public final Timers timers;
    public final UserAgent dialogs;
    public final Notifier notifier;
    public final EventLoop events;

    /** The 2xx responses that wait for the store. */
    public final Map<RequestId, SipResponse> acceptances = new HashMap<>(1);

    /** The name of the partner that each leg is with. */
    public final Map<LegId, String> partnerLegs = new HashMap<>();

    public final RateLimit rateLimit = new RateLimit();
    final Set<LegId> mediaLegs = new HashSet<>();
    final Durability durability;

    private final Optional<Backup> backup;
    private volatile @Nullable KeyState state;

    Cell(Cells cells, Key key, @Nullable KeyState state, Optional<Function<Cell, Backup>> makeBackup) {
        this.key = key;
        this.state = state;
        timers = new Timers(
                cells.environment.scheduler(),
                cells.timers,
                (name, number) -> cells.post(key, cell -> cell.onTimer(name, number)));
        events = new EventLoop(this, cells);
        dialogs = new UserAgent(new CellDialogHost(this, cells), false);
        notifier = new Notifier(dialogs, timers, () -> events.add(new Event.SubscribersChanged()));
        durability = new Durability(cells, key, timers);
        backup = makeBackup.map(make -> make.apply(this));
    }

    /** Empty on a single server. */
    public Optional<Backup> backup() {
        return backup;
    }

    public Optional<KeyState> state() {
        return Optional.ofNullable(state);
    }

    void setState(KeyState next) {
        state = next.isEmpty() ? null : next;
    }

    boolean isEmpty() {
        return state == null
                && events.isEmpty()
                && dialogs.size() == 0
                && timers.isEmpty()
                && mediaLegs.isEmpty()
                && durability.isSettled()
                && backup.map(Backup::isEmpty).orElse(true);
    }

    private void onTimer(Timers.Name name, long number) {
        if (!timers.expire(name, number)) {
            return;
        }
        if (name instanceof Timers.OfFunction timer) {
            events.add(new Event.TimerExpired(timer.name()));
        } else if (name instanceof Timers.OfLeg timer) {
            dialogs.onTimer(timer.leg(), timer.timer());
        } else if (name instanceof Timers.Expiry expiry) {
            notifier.end(expiry.subscription(), "timeout");
        } else if (name instanceof Timers.StoreRetry) {
            durability.retry(state);
        }
    }

    /** The relay has gone, and its ports with it. A call that looks alive but is silent is worse than none. */
    public void onMediaLost() {
        List.copyOf(mediaLegs).forEach(leg -> dialogs.abort(leg, "the media relay stopped"));
    }

    public void onPartnerLost(String name) {
        Map.copyOf(partnerLegs).forEach((leg, partner) -> {
            if (partner.equals(name)) {
                dialogs.abort(leg, "the partner stopped answering");
            }
        });
    }

    /** A 200 that waits for the store must not be overtaken by the BYE. */
    void end(LegId leg) {
        if (acceptances.keySet().stream().anyMatch(request -> request.leg().equals(leg))) {
            dialogs.endOnceAnswered(leg);
        } else {
            dialogs.end(leg);
        }
    }

    /** Status subscribers are told to subscribe again, and so find whichever server is there then. */
    public void endDialogs() {
        List<LegId> notified =
                notifier.matching(subscription -> !subscription.eventPackage().equals(RosterNotifications.PACKAGE));
        notified.forEach(leg -> notifier.end(leg, "deactivated"));
        dialogs.lasting().stream()
                .filter(leg -> !notified.contains(leg))
                .forEach(leg -> dialogs.abort(leg, "the server was drained"));
    }
}
