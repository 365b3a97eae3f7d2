package org.mcptt.demo;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.SipUri;
import org.mcptt.client.Account;
import org.mcptt.client.AffiliationWatch;
import org.mcptt.client.Call;
import org.mcptt.client.CallOptions;
import org.mcptt.client.EmergencyButton;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.client.SpeechFrame;

/**
 * The story of the demo: three radios in a prearranged call, which becomes an emergency. Every step is checked, and a
 * wrong one throws.
 */
final class Incident {
    static final List<String> RADIOS = List.of("engine1", "engine2", "ladder1");

    private static final int WAIT_SECONDS = 10;
    private static final int FRAMES = 25;

    private final Ladder ladder;
    private final Map<String, Radio> radios = new LinkedHashMap<>();
    private final Map<String, Call> calls = new ConcurrentHashMap<>();
    private final Map<String, List<SpeechFrame>> heard = new HashMap<>();

    Incident(SampleFleet fleet, Ladder ladder) {
        this.ladder = ladder;
        for (String name : RADIOS) {
            heard.put(name, new CopyOnWriteArrayList<>());
            radios.put(name, fleet.radio(name).using(octetAligned(96)).onInvitation(call -> join(name, call)));
        }
    }

    /** Wireshark reads all AMR in one format, whatever the SDP says, and this is its default. */
    private static CallOptions octetAligned(int payloadType) {
        return CallOptions.DEFAULTS.withFormat(new VoiceFormat(payloadType, true, false));
    }

    private Call join(String name, Call call) {
        calls.put(name, call.onSpeech(heardBy(name)::add));
        return call;
    }

    private Radio radio(String name) {
        return requireNonNull(radios.get(name));
    }

    private Call call(String name) {
        return requireNonNull(calls.get(name));
    }

    private List<SpeechFrame> heardBy(String name) {
        return requireNonNull(heard.get(name));
    }

    private void signIn(TokenIssuer issuer) throws InterruptedException, ExecutionException, TimeoutException {
        ladder.note(
                "engine1 and engine2 sign in with a token in their REGISTER. ladder1 registers, then publishes its token.");
        for (String name : List.of("engine1", "engine2")) {
            result(radio(name)
                    .account()
                    .register(Optional.of(issuer.tokenFor(radio(name).user())), 600));
        }
        Account account = radio("ladder1").account();
        result(account.register(Optional.empty(), 600));
        result(account.signIn(issuer.tokenFor(radio("ladder1").user()), AnswerMode.AUTO));

        ladder.note(
                "Their profiles affiliate them to Fireground. ladder1 watches its affiliations, and adds Station chat.");
        AffiliationWatch status = account.watchAffiliations();
        until("ladder1 is affiliated", () -> status.affiliated().contains(SampleFleet.FIREGROUND));
        result(account.affiliate(List.of(SampleFleet.FIREGROUND, SampleFleet.STATION)));
        until("ladder1 has two groups", () -> status.affiliated().size() == 2);
    }

    void play(TokenIssuer issuer) throws InterruptedException, ExecutionException, TimeoutException {
        signIn(issuer);

        ladder.note("engine1 calls the Fireground group, and the server invites the other affiliated members.");
        result(join("engine1", radio("engine1").call(SampleFleet.FIREGROUND, SessionType.PREARRANGED))
                .connected());
        until(
                "every member has answered",
                () -> calls.size() == RADIOS.size()
                        && calls.values().stream()
                                .allMatch(call -> call.connected().isDone()));

        ladder.note("engine1 subscribes to the roster.");
        RosterWatch roster = call("engine1").watchRoster();
        expect(roster, "engine1", "engine2", "ladder1");

        ladder.note("engine1 presses and talks. ladder1 presses meanwhile, and is denied.");
        press("engine1", FloorMessage.Type.GRANTED);
        press("ladder1", FloorMessage.Type.DENY);
        talk("engine1");

        ladder.note("ladder1 leaves.");
        Call left = calls.remove("ladder1");
        requireNonNull(left).leave();
        expect(roster, "engine1", "engine2");

        ladder.note("ladder1 rejoins by the session identity, this time with another payload type, and talks.");
        result(join("ladder1", radio("ladder1").using(octetAligned(104)).rejoin(left))
                .connected());
        expect(roster, "engine1", "engine2", "ladder1");
        press("ladder1", FloorMessage.Type.GRANTED);
        talk("ladder1");

        emergency();

        ladder.note("The other two leave, so the server ends the call and the subscription.");
        call("engine2").leave();
        call("ladder1").leave();
        result(call("engine1").ended());
        result(roster.ended());
    }

    private void emergency() throws InterruptedException, ExecutionException, TimeoutException {
        ladder.note(
                "engine2 raises an emergency alert, with its location. The others are told, and it gets a confirmation.");
        Set<String> alerted = ConcurrentHashMap.newKeySet();
        RADIOS.forEach(name -> radio(name)
                .onMessage(message ->
                        message.body().find(LocationInfo.Report.class).ifPresent(report -> alerted.add(name))));
        EmergencyButton button =
                radio("engine2").at(new LocationInfo.Coordinate(51.5, -0.1)).emergency();
        result(button.raise(SampleFleet.FIREGROUND));
        until("the others have the alert", () -> alerted.equals(Set.of("engine1", "ladder1")));

        ladder.note("engine1 has the floor. engine2 makes the call an emergency call, presses, and pre-empts.");
        press("engine1", FloorMessage.Type.GRANTED);
        declare("engine2", Urgency.EMERGENCY);
        press("engine2", FloorMessage.Type.GRANTED);
        talk("engine2");

        ladder.note("engine2 cancels its alert, and engine1 ends the emergency.");
        result(button.cancel(SampleFleet.FIREGROUND));
        declare("engine1", Urgency.NORMAL);
    }

    private void declare(String name, Urgency urgency)
            throws InterruptedException, ExecutionException, TimeoutException {
        result(call(name).declare(urgency));
        until(
                "everyone knows that the call is " + urgency,
                () -> calls.values().stream().allMatch(call -> call.urgency() == urgency));
    }

    private void press(String name, FloorMessage.Type expected)
            throws InterruptedException, ExecutionException, TimeoutException {
        FloorMessage.Type answer = result(call(name).floor().press()).type();
        if (answer != expected) {
            throw new IllegalStateException(name + " got " + answer + " and not " + expected);
        }
    }

    private void talk(String talker) throws InterruptedException, ExecutionException, TimeoutException {
        heard.values().forEach(List::clear);
        List<SpeechFrame> burst = SampleFleet.burst(talker.hashCode(), FRAMES);
        for (SpeechFrame frame : burst) {
            call(talker).say(frame);
            Thread.sleep(20);
        }
        List<String> listeners =
                RADIOS.stream().filter(name -> !name.equals(talker)).toList();
        for (String listener : listeners) {
            until(listener + " has heard " + talker, () -> heardBy(listener).equals(burst));
        }
        result(call(talker).floor().release());
        until(
                "the floor is idle",
                () -> calls.values().stream()
                        .allMatch(call -> call.floor().talker().isEmpty()));
        ladder.note(
                String.join(" and ", listeners) + " heard all " + FRAMES + " frames of " + talker + ", bit for bit.");
    }

    private void expect(RosterWatch roster, String... names) throws InterruptedException, TimeoutException {
        until(
                "the roster is " + List.of(names),
                () -> roster.users()
                        .equals(Arrays.stream(names).map(SampleFleet::user).collect(Collectors.toSet())));
        ladder.note("Roster, version " + roster.version() + ": "
                + roster.users().stream()
                        .map(user -> SipUri.parse(user.uri()).user())
                        .collect(Collectors.joining(", ")));
    }

    private static <T> T result(Future<T> future) throws InterruptedException, ExecutionException, TimeoutException {
        return future.get(WAIT_SECONDS, TimeUnit.SECONDS);
    }

    /** It also lets the last packets of a step reach the ladder before the next note. */
    private static void until(String what, BooleanSupplier condition) throws InterruptedException, TimeoutException {
        Instant deadline = Instant.now().plusSeconds(WAIT_SECONDS);
        while (!condition.getAsBoolean()) {
            if (Instant.now().isAfter(deadline)) {
                throw new TimeoutException("it never came about that " + what);
            }
            Thread.sleep(10);
        }
        Thread.sleep(50);
    }
}
