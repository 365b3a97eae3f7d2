package org.mcptt.runtime.subscription;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Subscription;
import org.mcptt.runtime.mailbox.Timers;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.focus.RosterNotifications;

/**
 * The subscription engine (RFC 6665 clause 4.2), for every event package. A subscriber has one NOTIFY on its way at a
 * time, and changes that come close together share one.
 */
public final class Notifier {
    private static final Duration GATHERING_TIME = Duration.ofMillis(100);
    private static final long DEFAULT_SECONDS = 3600;
    private static final int MAX_FAILURES = 3;
    /** Past this the oldest gives way, since a radio that restarts leaves subscriptions that never expire. */
    private static final int MAX_PER_CLIENT = 8;

    private static final Timers.Gathering GATHERING = new Timers.Gathering();

    /** One subscription, and how far its subscriber is behind. */
    private static final class Watcher {
        final LegId leg;
        final String event;
        Subscription subscription;
        boolean behind;
        /** A SUBSCRIBE must be followed by a NOTIFY at once, whatever is being gathered. */
        boolean urgent;

        boolean inFlight;
        int failures;

        @Nullable
        String endReason;

        Watcher(LegId leg, String event, Subscription subscription) {
            this.leg = leg;
            this.event = event;
            this.subscription = subscription;
        }

        void forget() {
            subscription = subscription.after(subscription.notifications(), Optional.empty());
        }
    }

    private final UserAgent dialogs;
    private final Timers timers;
    private final Runnable conferenceSubscribersChanged;
    private final Map<LegId, Watcher> watchers = new LinkedHashMap<>();
    private final Set<Watcher> waiting = new LinkedHashSet<>();

    public Notifier(UserAgent dialogs, Timers timers, Runnable conferenceSubscribersChanged) {
        this.conferenceSubscribersChanged = conferenceSubscribersChanged;
        this.dialogs = dialogs;
        this.timers = timers;
    }

    public void accept(RequestId id, Subscription subscription, Headers headers) {
        dialogs.unanswered(id).ifPresent(request -> {
            Watcher watcher = new Watcher(
                    id.leg(),
                    request.headers()
                            .first("Event")
                            .filter(given -> request.is("SUBSCRIBE"))
                            .orElse(subscription.eventPackage()),
                    subscription);
            List<LegId> same = matching(other -> other.subscriber().equals(subscription.subscriber())
                    && other.client().equals(subscription.client()));
            if (same.size() >= MAX_PER_CLIENT) {
                end(same.get(0), "rejected");
            }
            watchers.put(id.leg(), watcher);
            report(watcher);
            grant(watcher, id, request, SipResponse.of(200).with(headers));
        });
    }

    /** Clause 4.2.1: a new, refreshed or ended subscription is told the whole state. */
    private void grant(Watcher watcher, RequestId id, SipRequest request, SipResponse response) {
        long seconds = request.headers().seconds("Expires").orElse(DEFAULT_SECONDS);
        dialogs.respond(id, response.with("Expires", seconds));
        if (seconds == 0) {
            end(watcher.leg, "timeout");
        } else {
            timers.start(new Timers.Expiry(watcher.leg), Duration.ofSeconds(seconds));
            watcher.forget();
            watcher.urgent = true;
            waiting.add(watcher);
        }
    }

    private void report(Watcher comingOrGoing) {
        if (comingOrGoing.subscription.eventPackage().equals(RosterNotifications.PACKAGE)) {
            conferenceSubscribersChanged.run();
        }
    }

    public List<Subscription> active() {
        return watchers.values().stream()
                .filter(watcher -> watcher.endReason == null)
                .map(watcher -> watcher.subscription)
                .toList();
    }

    public List<Switchboard.Watching> describe(String key) {
        return watchers.values().stream()
                .filter(watcher -> watcher.endReason == null)
                .map(watcher -> new Switchboard.Watching(
                        key, watcher.subscription, timers.remaining(new Timers.Expiry(watcher.leg))))
                .toList();
    }

    /** A subscription as it moves to another member. {@code owed} says whether its subscriber is owed a NOTIFY. */
    public record Snapshot(
            LegId leg,
            String event,
            Subscription subscription,
            boolean owed,
            boolean inFlight,
            Optional<String> endReason) {}

    public Stream<Snapshot> snapshots() {
        return watchers.values().stream()
                .map(watcher -> new Snapshot(
                        watcher.leg,
                        watcher.event,
                        watcher.subscription.after(watcher.subscription.notifications(), Optional.empty()),
                        watcher.behind || watcher.urgent || waiting.contains(watcher),
                        watcher.inFlight,
                        Optional.ofNullable(watcher.endReason)));
    }

    public void restore(Snapshot entry) {
        Watcher watcher = new Watcher(entry.leg(), entry.event(), entry.subscription());
        watcher.behind = entry.owed();
        watcher.inFlight = entry.inFlight();
        watcher.endReason = entry.endReason().orElse(null);
        watchers.put(entry.leg(), watcher);
        if (entry.owed()) {
            waiting.add(watcher);
        }
    }

    public void changed(String eventPackage) {
        for (Watcher watcher : watchers.values()) {
            if (watcher.subscription.eventPackage().equals(eventPackage)) {
                watcher.behind = true;
                waiting.add(watcher);
            }
        }
    }

    public List<LegId> matching(Predicate<Subscription> which) {
        return watchers.values().stream()
                .filter(watcher -> watcher.endReason == null && which.test(watcher.subscription))
                .map(watcher -> watcher.leg)
                .toList();
    }

    public void end(LegId leg, String reason) {
        Watcher watcher = watchers.get(leg);
        if (watcher != null && watcher.endReason == null) {
            watcher.endReason = reason;
            watcher.forget();
            waiting.add(watcher);
        }
    }

    /** Takes the events of subscription dialogs. False for any other event. */
    public boolean takes(Event event) {
        if (event instanceof Event.InDialogRequest refresh
                && watchers.containsKey(refresh.id().leg())) {
            grant(
                    requireNonNull(watchers.get(refresh.id().leg())),
                    refresh.id(),
                    refresh.request(),
                    SipResponse.of(200));
            return true;
        }
        if (event instanceof Event.Response answer && watchers.containsKey(answer.leg())) {
            if (answer.response().isFinal()) {
                answered(requireNonNull(watchers.get(answer.leg())), answer.response());
            }
            return true;
        }
        if (event instanceof Event.LegEnded ended && watchers.containsKey(ended.leg())) {
            Watcher gone = requireNonNull(watchers.remove(ended.leg()));
            waiting.remove(gone);
            report(gone);
            timers.stop(new Timers.Expiry(ended.leg()));
            if (watchers.isEmpty()) {
                timers.stop(GATHERING);
            }
            return true;
        }
        return false;
    }

    /** A NOTIFY that was refused did not count, so its version is used again for the whole state. */
    private void answered(Watcher watcher, SipResponse response) {
        watcher.inFlight = false;
        watcher.failures = response.isSuccess() ? 0 : watcher.failures + 1;
        if (watcher.failures > 0 && watcher.endReason == null) {
            watcher.subscription =
                    watcher.subscription.after(watcher.subscription.notifications() - 1, Optional.empty());
            watcher.behind = true;
            timers.start(GATHERING, Duration.ofSeconds(1));
            if (watcher.failures >= MAX_FAILURES) {
                end(watcher.leg, "probation");
            }
        }
        if ((watcher.behind || watcher.urgent) && watcher.endReason == null) {
            waiting.add(watcher);
        }
    }

    /** Sends what is due. It can be repeated from the start if a package throws {@link NotYetException}. */
    public void flush(Function<String, EventPackage> packages) {
        if (waiting.isEmpty()) {
            return;
        }
        boolean gathering = timers.isRunning(GATHERING);
        Map<String, EventPackage> made = new HashMap<>();
        for (Watcher watcher : List.copyOf(waiting)) {
            boolean held = watcher.endReason == null && (watcher.inFlight || (gathering && !watcher.urgent));
            if (!held) {
                notify(watcher, name -> made.computeIfAbsent(name, packages));
            }
            if (!held || watcher.inFlight) {
                waiting.remove(watcher);
            }
        }
    }

    private void notify(Watcher watcher, Function<String, EventPackage> packages) {
        Subscription subscription = watcher.subscription;
        // One who has lost the right to subscribe learns nothing more.
        Optional<EventPackage.Notification> content = "rejected".equals(watcher.endReason)
                ? Optional.empty()
                : packages.apply(subscription.eventPackage()).notification(subscription);
        if (watcher.endReason == null
                && content.filter(EventPackage.Notification::last).isPresent()) {
            watcher.endReason = "noresource";
        }
        boolean ending = watcher.endReason != null;
        boolean change = watcher.behind && !watcher.urgent && !ending;
        watcher.behind = false;
        watcher.urgent = false;
        if (content.isEmpty() && !ending) {
            return;
        }
        Timers.Expiry expiry = new Timers.Expiry(watcher.leg);
        long seconds = Math.max(1, timers.remaining(expiry).plusMillis(999).toSeconds());
        Headers headers = Headers.NONE
                .with("Event", watcher.event)
                .with(
                        "Subscription-State",
                        ending
                                ? "terminated;reason=" + watcher.endReason
                                : "active;expires=" + Math.min(Syntax.MAX_SECONDS, seconds))
                .with(content.map(EventPackage.Notification::headers).orElse(Headers.NONE));
        watcher.subscription =
                subscription.after(subscription.notifications() + 1, content.map(EventPackage.Notification::view));
        watcher.inFlight = true;
        dialogs.send(
                watcher.leg,
                "NOTIFY",
                headers,
                content.map(EventPackage.Notification::body).orElse(Body.EMPTY),
                Optional.empty());
        if (ending) {
            timers.stop(expiry);
        }
        if (change && !timers.isRunning(GATHERING)) {
            timers.start(GATHERING, GATHERING_TIME);
        }
    }

    /** Ends the subscriptions whose content could not be made, so that their subscribers start afresh. */
    public void abandonWaiting() {
        List.copyOf(waiting).forEach(watcher -> dialogs.abort(watcher.leg, "its event package failed"));
        waiting.clear();
    }
}
