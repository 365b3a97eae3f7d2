package org.mcptt.demo;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.CallOptions;
import org.mcptt.client.FloorButton;
import org.mcptt.client.Radio;
import org.mcptt.client.SpeechFrame;
import org.mcptt.toolkit.threads.Daemons;

/**
 * A fleet that goes about its work until it is stopped: crews talk, queue, come and go, and now and then one is in
 * danger.
 */
public final class Shift {
    private static final List<String> PLACES =
            List.of("Harbour", "Airport", "Riverside", "Old Town", "Northgate", "Quarry");
    private static final List<String> UNITS = List.of("engine", "ladder", "rescue", "tanker", "command");
    private static final int ROUNDS_BETWEEN_EMERGENCIES = 12;

    private final SampleFleet fleet;
    private final int station;
    private final GroupId group;
    private final Random random;
    private final Map<Radio, Call> calls = new LinkedHashMap<>();

    private Shift(SampleFleet fleet, int station) {
        this.fleet = fleet;
        this.station = station;
        group = new GroupId(SampleFleet.user(nameOf(station)).uri());
        random = new Random(station);
    }

    private static String nameOf(int station) {
        return PLACES.get(station).toLowerCase(Locale.ROOT).replace(' ', '-');
    }

    private static List<String> crewOf(int station) {
        return UNITS.stream().map(unit -> unit + (11 + station)).toList();
    }

    /** Runs a server and the fleet until this process is stopped. */
    static void keep(Path archive, Path folder, PrintStream out)
            throws IOException, InterruptedException, ExecutionException {
        int fleetPort = FreePorts.next();
        ExecutorService crews = Executors.newCachedThreadPool(Daemons.named("crew"));
        try (ServerProcess server = new ServerProcess(archive, folder.resolve("server"))) {
            FleetFiles files = new FleetFiles(server.home());
            for (int station = 0; station < PLACES.size(); station++) {
                for (String name : crewOf(station)) {
                    files.user(name, List.of(nameOf(station)));
                }
                files.group(nameOf(station), PLACES.get(station) + " operations", SessionType.CHAT, crewOf(station));
            }
            files.bind();
            String password = server.addUser("operator", "operator");
            out.println("Starting the server ...");
            server.start();
            try (SampleFleet fleet = new SampleFleet(fleetPort, server.sipPort(), WireTap.NONE)) {
                out.println("Console: http://127.0.0.1:" + server.httpPort() + "/   User: operator   Password: "
                        + password);
                out.println("To join in: " + server.home().resolve("bin/mcptt") + " radio engine1 --server 127.0.0.1:"
                        + server.sipPort());
                out.println("Ctrl-C stops it all.");
                for (Future<Boolean> crew : crews.invokeAll(IntStream.range(0, PLACES.size())
                        .<Callable<Boolean>>mapToObj(station -> () -> new Shift(fleet, station).work(server, out))
                        .toList())) {
                    crew.get();
                }
            }
        }
    }

    /** An operator may end, patch or drain at any moment, so a round that fails is only noted. */
    private boolean work(ServerProcess server, PrintStream out) throws InterruptedException {
        List<Radio> crew = crewOf(station).stream()
                .map(name -> fleet.radio(name).using(CallOptions.DEFAULTS.withQueueing()))
                .toList();
        for (int round = 0; server.isAlive(); round++) {
            try {
                play(round, crew);
            } catch (ExecutionException | TimeoutException | CancellationException disturbed) {
                out.println(PLACES.get(station) + ": " + requireNonNullElse(disturbed.getCause(), disturbed));
                Thread.sleep(5000);
            }
        }
        return true;
    }

    private void play(int round, List<Radio> crew) throws InterruptedException, ExecutionException, TimeoutException {
        calls.values().removeIf(call -> call.ended().isDone());
        for (Radio radio : crew) {
            if (!calls.containsKey(radio)) {
                result(radio.at(new LocationInfo.Coordinate(
                                53.48 + random.nextGaussian() / 50, -2.24 + random.nextGaussian() / 30))
                        .account()
                        .register(Optional.empty(), 86_400));
                Call call = radio.call(group, SessionType.CHAT);
                result(call.connected());
                calls.put(radio, call);
            }
        }
        List<Radio> order = new ArrayList<>(crew);
        Collections.shuffle(order, random);
        if (station == 0 && round % ROUNDS_BETWEEN_EMERGENCIES == 1) {
            emergency(order.get(0), order.get(1));
        } else {
            exchange(callOf(order.get(0)), callOf(order.get(1)));
        }
        if (random.nextInt(4) == 0) {
            callOf(order.get(2)).leave();
            // A radio on the wrong channel gives the console a refusal to show.
            order.get(2).call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
        }
        Thread.sleep(500 + random.nextInt(1000 + 1500 * station));
    }

    private Call callOf(Radio radio) {
        return requireNonNull(calls.get(radio));
    }

    /** The second presses while the first talks, and so queues. */
    private void exchange(Call first, Call second) throws InterruptedException, ExecutionException, TimeoutException {
        result(first.floor().press());
        CompletableFuture<FloorMessage> turn = second.floor().press();
        talk(first);
        result(turn);
        talk(second);
    }

    private void emergency(Radio inDanger, Radio helper)
            throws InterruptedException, ExecutionException, TimeoutException {
        result(inDanger.emergency().raise(group));
        result(callOf(inDanger).declare(Urgency.EMERGENCY));
        for (int i = 0; i < 3; i++) {
            exchange(callOf(inDanger), callOf(helper));
        }
        result(inDanger.emergency().cancel(group));
        result(callOf(helper).declare(Urgency.NORMAL));
    }

    private void talk(Call call) throws InterruptedException, ExecutionException, TimeoutException {
        for (SpeechFrame frame : SampleFleet.burst(random.nextLong(), 100 + random.nextInt(150))) {
            if (call.floor().state() != FloorButton.State.HAS_PERMISSION) {
                return;
            }
            call.say(frame);
            Thread.sleep(20);
        }
        result(call.floor().release());
    }

    private static <T> T result(Future<T> future) throws InterruptedException, ExecutionException, TimeoutException {
        return future.get(15, TimeUnit.SECONDS);
    }
}
