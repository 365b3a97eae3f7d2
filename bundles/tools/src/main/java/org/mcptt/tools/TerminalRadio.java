package org.mcptt.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.transport.WireTap;
import org.mcptt.bodies.StandardBodyCodec;
import org.mcptt.client.CallOptions;
import org.mcptt.client.ClientSettings;
import org.mcptt.client.Fleet;
import org.mcptt.client.Radio;
import org.mcptt.toolkit.threads.Daemons;
import org.mcptt.transport.JainTransports;

/** Runs one radio from lines of text, typed or piped. */
final class TerminalRadio {
    private static final int REGISTRATION_SECONDS = 600;

    private TerminalRadio() {}

    /** Returns 0 if every command succeeded. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failed refresh is printed, and the next is tried.
    static int run(RadioOptions options, InputStream keyboard, PrintStream out)
            throws IOException, InterruptedException {
        ClientSettings settings = new ClientSettings(
                freePortAt(options.local()),
                options.server(),
                SipUri.parse("sip:participating@" + options.user().host()));
        ScheduledExecutorService refresher = Executors.newSingleThreadScheduledExecutor(Daemons.named("radio"));
        try (Fleet fleet = new Fleet(settings, new JainTransports(), new StandardBodyCodec(), WireTap.NONE)) {
            Radio radio = fleet.add(options.user(), options.identity()).using(CallOptions.DEFAULTS.withQueueing());
            options.password().ifPresent(radio::authenticatingWith);
            Handset handset = new Handset(radio, out);
            if (!handset.attempt(() -> handset.signIn(options.token(), REGISTRATION_SECONDS))) {
                return 1;
            }
            refresher.scheduleAtFixedRate(
                    () -> handset.attempt(
                            () -> Handset.result(radio.account().register(Optional.empty(), REGISTRATION_SECONDS))),
                    REGISTRATION_SECONDS / 2,
                    REGISTRATION_SECONDS / 2,
                    TimeUnit.SECONDS);
            boolean allDone = true;
            BufferedReader lines = new BufferedReader(new InputStreamReader(keyboard, UTF_8));
            for (String line = lines.readLine();
                    line != null && !line.strip().equals("quit");
                    line = lines.readLine()) {
                List<String> words =
                        Syntax.split(line, ' ').stream().map(Syntax::unquote).toList();
                allDone &= words.isEmpty()
                        || words.get(0).startsWith("#")
                        || handset.attempt(() -> handset.obey(words.get(0), words.subList(1, words.size())));
            }
            return handset.attempt(handset::switchOff) && allDone ? 0 : 1;
        } finally {
            refresher.shutdownNow();
        }
    }

    private static InetSocketAddress freePortAt(InetAddress address) throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, address)) {
            return new InetSocketAddress(address, probe.getLocalPort());
        }
    }
}
