package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Master;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** A name server on loopback for the zone "test". */
final class NameServer implements AutoCloseable {
    final AtomicInteger questions = new AtomicInteger();
    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private volatile List<Record> zone = List.of();
    private volatile boolean silent;

    NameServer() throws IOException {
        new Thread(this::answer).start();
    }

    String address() {
        return "127.0.0.1:" + socket.getLocalPort();
    }

    void serve(int ttl, String... lines) throws IOException {
        List<Record> records = new ArrayList<>();
        try (Master file = new Master(
                new ByteArrayInputStream(String.join("\n", lines).getBytes(UTF_8)), Name.fromString("test."), ttl)) {
            for (Record record = file.nextRecord(); record != null; record = file.nextRecord()) {
                records.add(record);
            }
        }
        zone = records;
    }

    void fallSilent() {
        silent = true;
    }

    private void answer() {
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
                socket.receive(packet);
                Message message = new Message(Arrays.copyOf(packet.getData(), packet.getLength()));
                Record question = message.getQuestion();
                questions.incrementAndGet();
                message.getHeader().setFlag(Flags.QR);
                message.getHeader().setFlag(Flags.AA);
                zone.stream()
                        .filter(record ->
                                record.getName().equals(question.getName()) && record.getType() == question.getType())
                        .forEach(record -> message.addRecord(record, Section.ANSWER));
                packet.setData(message.toWire());
                if (!silent) {
                    socket.send(packet);
                }
            }
        } catch (IOException closed) {
            socket.close();
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
