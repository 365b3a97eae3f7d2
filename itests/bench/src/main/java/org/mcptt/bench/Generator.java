package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.mcptt.demo.FreePorts;

/**
 * SIP over one UDP socket and the caller's thread. It repeats requests as RFC 3261 says, and accepts all that it is
 * sent.
 */
final class Generator implements AutoCloseable {
    private static final long T1 = 500_000_000;
    private static final long PATIENCE = 64 * T1;

    /** A request that has had no final response. */
    private static final class Open {
        final String key;
        final String text;
        final InetSocketAddress to;
        final Consumer<Sip> then;
        long due = System.nanoTime() + T1;
        int ticks;
        boolean proceeding;

        Open(String key, String text, InetSocketAddress to, Consumer<Sip> then) {
            this.key = key;
            this.text = text;
            this.to = to;
            this.then = then;
        }
    }

    final int port = FreePorts.next();
    /** Who hears of a dialog's requests, by Call-ID. */
    final Map<String, Consumer<Sip>> dialogs = new HashMap<>();
    /** Hears of the requests of other dialogs. */
    Consumer<Sip> others = request -> {};
    /** The session description with which to answer an offer. */
    Function<Sip, String> answers = offer -> "";

    private final DatagramChannel socket = Udp.open(port);
    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocate(65_535);
    private final Map<String, Open> open = new HashMap<>();
    private final Deque<Open> timers = new ArrayDeque<>();
    private final String run = Long.toString(System.nanoTime(), 36);
    private long tokens;

    Generator() throws IOException {
        socket.register(selector, SelectionKey.OP_READ);
    }

    String token() {
        return run + '-' + ++tokens;
    }

    String via() {
        return "Via: SIP/2.0/UDP 127.0.0.1:" + port + ";branch=z9hG4bK" + token() + "\r\n";
    }

    static String withBody(String head, String type, String body) {
        return head + (body.isEmpty() ? "" : "Content-Type: " + type + "\r\n") + "Content-Length: " + body.length()
                + "\r\n\r\n" + body;
    }

    void send(String text, InetSocketAddress to) {
        Udp.send(socket, ByteBuffer.wrap(text.getBytes(ISO_8859_1)), to);
    }

    /** A time-out comes back as 408. */
    void ask(String text, InetSocketAddress to, Consumer<Sip> then) {
        Open request = new Open(keyOf(new Sip(text, to)), text, to, then);
        open.put(request.key, request);
        timers.add(request);
        send(text, to);
    }

    private static String keyOf(Sip message) {
        return message.header("Call-ID") + message.header("CSeq");
    }

    int unanswered() {
        return open.size();
    }

    /** Starts work at a fixed rate, whatever comes back, and tells each piece when it was due. */
    void atRate(double perSecond, double seconds, LongConsumer start) {
        long begin = System.nanoTime();
        long count = (long) (perSecond * seconds);
        for (long started = 0; started < count; ) {
            for (int burst = 0;
                    burst < 32 && started < count && begin + started * 1e9 / perSecond <= System.nanoTime();
                    burst++) {
                start.accept(begin + (long) (started++ * 1e9 / perSecond));
            }
            turn(begin + started * 1e9 / perSecond > System.nanoTime());
        }
    }

    /** Starts each of a number of pieces, with few requests open at a time, and waits for the last. */
    void each(int count, IntConsumer start) {
        for (int i = 0; i < count; i++) {
            until("the server answers", () -> open.size() < 8);
            start.accept(i);
        }
        settle();
    }

    void settle() {
        until("every request is answered", open::isEmpty);
    }

    void pause(double seconds) {
        long end = System.nanoTime() + (long) (seconds * 1e9);
        until("the pause is over", () -> System.nanoTime() > end);
    }

    void until(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + 2 * PATIENCE;
        while (!condition.getAsBoolean()) {
            Report.require(System.nanoTime() < deadline, "it never came about that " + what);
            turn(true);
        }
    }

    void turn(boolean mayWait) {
        try {
            int read = 0;
            for (; read < 128 && socket.receive(buffer.clear()) instanceof InetSocketAddress source; read++) {
                take(new Sip(new String(buffer.array(), 0, buffer.position(), ISO_8859_1), source));
            }
            repeatDue();
            if (read == 0 && mayWait) {
                selector.select(key -> {}, 1);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void repeatDue() {
        long now = System.nanoTime();
        while (!timers.isEmpty() && timers.element().due <= now) {
            Open request = timers.remove();
            if (!open.containsKey(request.key)) {
                continue;
            }
            if (++request.ticks * T1 >= PATIENCE) {
                open.remove(request.key);
                request.then.accept(new Sip("SIP/2.0 408 Request Timeout\r\n\r\n", request.to));
                continue;
            }
            if (!request.proceeding && (Integer.bitCount(request.ticks + 1) == 1 || request.ticks % 8 == 7)) {
                send(request.text, request.to);
            }
            request.due = now + T1;
            timers.add(request);
        }
    }

    private void take(Sip message) {
        if (message.isRequest()) {
            if (!message.is("ACK")) {
                String answer =
                        message.is("INVITE") || message.text().contains("\r\nv=0") ? answers.apply(message) : "";
                send(
                        withBody(
                                message.acceptance()
                                        + (answer.isEmpty() ? "" : "Contact: <sip:callee@127.0.0.1:" + port + ">\r\n"),
                                "application/sdp",
                                answer),
                        message.source());
            }
            dialogs.getOrDefault(message.header("Call-ID"), others).accept(message);
            return;
        }
        Open request = open.get(keyOf(message));
        if (request != null && message.status() < 200) {
            request.proceeding = true;
        } else if (request != null) {
            open.remove(request.key);
            request.then.accept(message);
        }
    }

    @Override
    public void close() throws IOException {
        selector.close();
        socket.close();
    }
}
