package org.mcptt.demo;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.mcptt.api.transport.WireTap;

/** Starts the built server on loopback, plays a group call through it, and stops it. */
public final class Demo {
    private Demo() {}

    /** The arguments are the distribution's archive, a folder to work in, and perhaps --keep. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        try {
            if (arguments.length > 2) {
                Shift.keep(Path.of(arguments[0]), Path.of(arguments[1]), System.out);
            } else {
                play(Path.of(arguments[0]), Path.of(arguments[1]), System.out);
            }
        } catch (ExecutionException | TimeoutException | IllegalStateException | IOException failure) {
            System.err.println("The demo failed: " + failure.getMessage());
            System.exit(1);
        }
    }

    /** Returns the capture that it leaves. */
    public static Path play(Path archive, Path folder, PrintStream out)
            throws IOException, InterruptedException, ExecutionException, TimeoutException {
        Path file = Files.createDirectories(folder).resolve("demo.pcap");
        int fleetPort = FreePorts.next();
        try (ServerProcess server = new ServerProcess(archive, folder.resolve("server"));
                Capture capture = new Capture(file)) {
            TokenIssuer issuer = new TokenIssuer();
            issuer.vouchTo(server);
            out.println("Starting the server on 127.0.0.1:" + server.sipPort() + " ...");
            server.start();
            out.println();
            Ladder ladder = new Ladder(out, Incident.RADIOS, fleetPort);
            WireTap both =
                    (kind, from, to, bytes) -> List.of(ladder, capture).forEach(tap -> tap.saw(kind, from, to, bytes));
            try (SampleFleet fleet = new SampleFleet(fleetPort, server.sipPort(), both)) {
                new Incident(fleet, ladder).play(issuer);
            }
            ladder.note("Every listener heard the talker. The packets are in " + file + ", for Wireshark.");
        }
        return file;
    }
}
