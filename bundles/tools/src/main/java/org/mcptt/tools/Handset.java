package org.mcptt.tools;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.Syntax;
import org.mcptt.client.AffiliationWatch;
import org.mcptt.client.Call;
import org.mcptt.client.CallKind;
import org.mcptt.client.FloorButton;
import org.mcptt.client.PrivateCallOptions;
import org.mcptt.client.Radio;
import org.mcptt.client.RefusedException;
import org.mcptt.client.RosterWatch;
import org.mcptt.client.ShortMessage;
import org.mcptt.client.SpeechFrame;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.mcptt.Warnings;
import org.mcptt.toolkit.packet.FloorNames;

/** Runs the terminal radio's commands, and prints the events that come from the network. */
final class Handset {
    static final String HELP = """
            affiliate GROUP...       be affiliated to exactly these groups
            call GROUP               start or join a group call
            private USER             call one user
            emergency GROUP          make an emergency call, or make the present call one
            alert GROUP [LAT LON]    raise an emergency alert
            cancel GROUP             cancel the alert, and the call's emergency
            press, release           ask for the floor, and give it up
            send FILE.awb            talk, taking the floor for it if need be
            record FILE.awb          save all that is heard from now on
            answer, leave            take a call that rings, and leave a call
            text USER WORDS...       send a short message, and ask to hear of its delivery
            tell GROUP WORDS...      send one to a group
            status GROUP ID          send a status message
            who                      list the roster
            wait SECONDS             listen for a while
            quit""";

    /** An action that may fail with a network or disk error. */
    @FunctionalInterface
    interface Attempt {
        void run() throws IOException, InterruptedException, ExecutionException, TimeoutException;
    }

    private final Radio radio;
    private final PrintStream out;
    private volatile Optional<Call> call = Optional.empty();
    private volatile Optional<AwbFile> recording = Optional.empty();

    Handset(Radio radio, PrintStream out) {
        this.radio = radio;
        this.out = out;
        radio.onInvitation(invited -> {
            say("Call from " + invited.target()
                    + (invited.urgency() == Urgency.NORMAL ? "" : ": " + invited.urgency()));
            follow(invited);
        });
        radio.shortData()
                .onMessage(this::show)
                .onReport(report -> say("Message to " + report.from() + ": " + report.disposition()));
        radio.onMessage(message -> message.body()
                .find(McpttInfo.class)
                .filter(info ->
                        info.get(McpttInfo.Field.ALERT).isPresent() && !info.is(McpttInfo.Field.ALERT_RECEIVED, true))
                .ifPresent(info -> say((info.is(McpttInfo.Field.ALERT, true) ? "ALERT from " : "Alert cancelled by ")
                        + info.callingUser()
                        + message.body()
                                .find(LocationInfo.Report.class)
                                .flatMap(LocationInfo.Report::coordinate)
                                .map(place -> String.format(
                                        Locale.ROOT, " at %.4f %.4f", place.latitude(), place.longitude()))
                                .orElse(""))));
    }

    /** Printing a message counts as both delivering and reading it. */
    @SuppressWarnings("FutureReturnValueIgnored") // A lost report affects only the sender.
    private void show(ShortMessage message) {
        say(message.status().map(status -> "Status " + status).orElse("Message") + " from " + message.sender()
                + message.group().map(group -> " in " + group).orElse("")
                + (message.text().isEmpty() ? "" : ": " + message.text()));
        switch (message.asked()) {
            case DELIVERY -> radio.shortData().report(message, ShortMessage.Disposition.DELIVERED);
            case READ -> radio.shortData().report(message, ShortMessage.Disposition.READ);
            case BOTH -> radio.shortData().report(message, ShortMessage.Disposition.DELIVERED_AND_READ);
            case NOTHING -> {}
        }
    }

    private void sendShortData(String command, GroupId name, String text)
            throws InterruptedException, ExecutionException, TimeoutException {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("there is nothing to send; try help");
        }
        result(
                switch (command) {
                    case "text" -> radio.shortData().send(new McpttId(name.uri()), text, ShortMessage.Asked.DELIVERY);
                    case "tell" -> radio.shortData().send(name, text, ShortMessage.Asked.NOTHING);
                    default -> radio.shortData().sendStatus(name, text);
                });
        say("The server has taken the message");
    }

    private void say(String text) {
        out.println(Syntax.printable(text));
    }

    static <T> T result(CompletableFuture<T> pending)
            throws InterruptedException, ExecutionException, TimeoutException {
        return pending.get(40, TimeUnit.SECONDS);
    }

    /** Returns false if the action failed, after printing the failure. */
    boolean attempt(Attempt action) {
        try {
            action.run();
            return true;
        } catch (ExecutionException failed) {
            say("error: "
                    + (failed.getCause() instanceof RefusedException refused
                            ? describe(refused.response())
                            : String.valueOf(failed.getCause())));
        } catch (IllegalArgumentException | FileProblem wrong) {
            say("error: " + wrong.getMessage());
        } catch (IOException | TimeoutException | CancellationException failed) {
            say("error: " + failed);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
        return false;
    }

    private static String describe(SipResponse refusal) {
        return refusal.status() + " "
                + Warnings.textOf(refusal)
                        .orElse(
                                refusal.status() == 408 || refusal.status() == 503
                                        ? "the server cannot be reached"
                                        : "refused");
    }

    void signIn(Optional<String> token, int seconds) throws InterruptedException, ExecutionException, TimeoutException {
        result(radio.account().register(token, seconds));
        result(radio.account().fetchAffiliations().accepted());
        say("Signed in as " + radio.user() + ". Type help for the commands.");
    }

    void obey(String command, List<String> words)
            throws IOException, InterruptedException, ExecutionException, TimeoutException {
        switch (command) {
            case "help" -> out.println(HELP);
            case "affiliate" -> affiliate(words.stream().map(this::group).toList());
            case "call" -> dial(group(first(words)), CallKind.ORDINARY);
            case "private" -> connect(radio.call(new McpttId(group(first(words)).uri()), PrivateCallOptions.DEFAULTS));
            case "emergency", "alert", "cancel" -> urgently(command, group(first(words)), words);
            case "text", "tell", "status" ->
                sendShortData(command, group(first(words)), String.join(" ", words.subList(1, words.size())));
            case "record" -> record(Optional.of(new AwbFile(Path.of(first(words)))));
            case "wait" -> Thread.sleep(1000L * Config.within(first(words), 0, 86_400));
            case "press", "release", "send", "answer", "leave", "who" ->
                inCall(command, words, call.orElseThrow(() -> new IllegalArgumentException("there is no call")));
            default -> throw new IllegalArgumentException("there is no command " + command + "; try help");
        }
    }

    private void inCall(String command, List<String> words, Call present)
            throws InterruptedException, ExecutionException, TimeoutException {
        switch (command) {
            case "press" -> press(present);
            case "release" -> result(present.floor().release());
            case "send" -> send(AwbFile.read(Path.of(first(words))), present);
            case "answer" -> present.accept();
            case "leave" -> leave(present);
            default -> {
                RosterWatch roster = present.fetchRoster();
                result(roster.accepted());
                result(roster.ended());
                say("In the call: " + roster.users().stream().map(McpttId::uri).collect(Collectors.joining(", ")));
            }
        }
    }

    private static String first(List<String> words) {
        return words.stream()
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the command needs an argument; try help"));
    }

    private GroupId group(String name) {
        return new GroupId(RadioOptions.uriOf(name, radio.user().host()));
    }

    /** Each group's controlling function answers after the 200, so the status is fetched a few times. */
    private void affiliate(List<GroupId> groups) throws InterruptedException, ExecutionException, TimeoutException {
        result(radio.account().affiliate(groups));
        Set<GroupId> missing = new LinkedHashSet<>(groups);
        for (int i = 0; i < 10 && !missing.isEmpty(); i++) {
            Thread.sleep(i * 20L);
            AffiliationWatch status = radio.account().fetchAffiliations();
            result(status.ended());
            missing.removeAll(status.affiliated());
        }
        if (!missing.isEmpty()) {
            throw new IllegalArgumentException("not affiliated to " + missing);
        }
        say("Affiliated to " + groups);
    }

    /** The radio has no group documents, and learns from warning 118 that a group is a chat group. */
    private void dial(GroupId group, CallKind kind) throws InterruptedException, ExecutionException, TimeoutException {
        try {
            connect(radio.call(group, SessionType.PREARRANGED, kind));
        } catch (ExecutionException failed) {
            if (!(failed.getCause() instanceof RefusedException refused
                    && describe(refused.response()).startsWith("404 118"))) {
                throw failed;
            }
            connect(radio.call(group, SessionType.CHAT, kind));
        }
    }

    private void connect(Call outgoing) throws InterruptedException, ExecutionException, TimeoutException {
        result(outgoing.connected());
        follow(outgoing);
        say("In a call with " + outgoing.target());
    }

    /** The radio is in one call at a time. A new call replaces the current one, unless that is more urgent. */
    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    private synchronized void follow(Call next) {
        if (call.filter(present -> present.urgency().isAbove(next.urgency())).isPresent()) {
            next.leave();
            return;
        }
        call.ifPresent(Call::leave);
        call = Optional.of(next);
        next.onSpeech(frame -> recording.ifPresent(file -> attempt(() -> file.write(frame))));
        AtomicReference<String> last = new AtomicReference<>("");
        next.floor()
                .onMessage(message -> Optional.of(FloorNames.of(message))
                        .filter(name -> !name.equals(last.getAndSet(name)))
                        .ifPresent(this::say));
        next.ended().thenAccept(why -> ended(next, why));
    }

    private synchronized void ended(Call over, String why) {
        call = call.filter(present -> !present.equals(over));
        say("The call with " + over.target() + " has ended: " + why);
    }

    private void urgently(String command, GroupId group, List<String> words)
            throws InterruptedException, ExecutionException, TimeoutException {
        Optional<Call> present = call.filter(ongoing -> ongoing.target().equals(group));
        if (command.equals("alert")) {
            if (words.size() > 2) {
                radio.at(new LocationInfo.Coordinate(
                        Double.parseDouble(words.get(1)), Double.parseDouble(words.get(2))));
            }
            result(radio.emergency().raise(group));
        } else if (command.equals("cancel")) {
            result(radio.emergency().cancel(group));
            if (present.filter(ongoing -> ongoing.urgency() != Urgency.NORMAL).isPresent()) {
                result(present.get().declare(Urgency.NORMAL));
            }
        } else if (present.isPresent()) {
            result(present.get().declare(Urgency.EMERGENCY));
        } else {
            dial(group, CallKind.EMERGENCY);
        }
        say("The server has taken the " + (command.equals("cancel") ? "cancellation" : command));
    }

    private static void press(Call present) throws InterruptedException, ExecutionException, TimeoutException {
        if (result(present.floor().press()).type() != FloorMessage.Type.GRANTED) {
            throw new IllegalArgumentException("the floor was denied");
        }
    }

    private void send(List<SpeechFrame> frames, Call present)
            throws InterruptedException, ExecutionException, TimeoutException {
        boolean held = present.floor().state() == FloorButton.State.HAS_PERMISSION;
        if (!held) {
            press(present);
        }
        long start = System.nanoTime();
        for (int i = 0; i < frames.size(); i++) {
            if (present.floor().state() != FloorButton.State.HAS_PERMISSION) {
                throw new IllegalArgumentException("the floor was lost after " + i + " frames");
            }
            present.say(frames.get(i));
            TimeUnit.NANOSECONDS.sleep(start + (i + 1) * 20_000_000L - System.nanoTime());
        }
        say("Sent " + frames.size() + " frames");
        if (!held) {
            result(present.floor().release());
        }
    }

    private void record(Optional<AwbFile> next) throws IOException {
        Optional<AwbFile> old = recording;
        recording = next;
        if (old.isPresent()) {
            old.get().close();
        }
    }

    private static void leave(Call present) throws InterruptedException, ExecutionException, TimeoutException {
        present.leave();
        result(present.ended());
    }

    void switchOff() throws IOException, InterruptedException, ExecutionException, TimeoutException {
        Optional<Call> present = call;
        if (present.isPresent()) {
            leave(present.get());
        }
        record(Optional.empty());
        result(radio.account().register(Optional.empty(), 0));
    }
}
