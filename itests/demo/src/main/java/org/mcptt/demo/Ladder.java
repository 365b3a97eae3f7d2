package org.mcptt.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.packet.FloorCodec;
import org.mcptt.toolkit.packet.FloorNames;

/** Prints the SIP, floor and voice packets of a fleet as a ladder diagram, as they happen. */
final class Ladder implements WireTap {
    private static final int COLUMN = 30;
    private static final Pattern MEDIA_PORT = Pattern.compile("(?m)^m=\\w+ (\\d+)");

    private final PrintStream out;
    private final List<String> radios;
    private final int fleetPort;
    private final long start = System.nanoTime();
    private final Map<String, String> radioByCallId = new HashMap<>();
    private final Map<Integer, String> radioByMediaPort = new HashMap<>();
    private final Map<String, Integer> voicePackets = new LinkedHashMap<>();

    Ladder(PrintStream out, List<String> radios, int fleetPort) {
        this.out = out;
        this.radios = radios;
        this.fleetPort = fleetPort;
        out.println("     ms "
                + Stream.concat(Stream.of("server"), radios.stream())
                        .map(name -> String.format("%-" + COLUMN + "s", name))
                        .collect(Collectors.joining())
                        .stripTrailing());
    }

    synchronized void note(String text) {
        flushVoice();
        out.println();
        out.println("        " + text);
    }

    @Override
    public synchronized void saw(Kind kind, InetSocketAddress from, InetSocketAddress to, byte[] bytes) {
        boolean fromRadio = radioByMediaPort.containsKey(from.getPort());
        String radio = radioByMediaPort.getOrDefault(fromRadio ? from.getPort() : to.getPort(), "");
        switch (kind) {
            case VOICE -> voicePackets.merge((fromRadio ? "<" : ">") + radio, 1, Integer::sum);
            case FLOOR ->
                FloorCodec.decode(ByteBuffer.wrap(bytes))
                        .forEach(message -> message(radio, fromRadio, '.', FloorNames.of(message)));
            case SIP_UDP, SIP_TCP ->
                sip(
                        new String(bytes, UTF_8),
                        from.getPort() == fleetPort
                                || (kind == Kind.SIP_TCP
                                        && to.getPort() != fleetPort
                                        && to.getPort() < from.getPort()));
        }
    }

    private void sip(String text, boolean fromRadio) {
        String firstLine = text.lines().findFirst().orElse("");
        String parties = field(text, "From") + field(text, "To");
        String radio = radioByCallId.computeIfAbsent(
                field(text, "Call-ID"),
                id -> radios.stream()
                        .filter(name -> parties.contains("sip:" + name + '@'))
                        .findFirst()
                        .orElse(""));
        if (fromRadio) {
            MEDIA_PORT
                    .matcher(text)
                    .results()
                    .forEach(port -> radioByMediaPort.put(Integer.parseInt(port.group(1)), radio));
        }
        if (!firstLine.startsWith("SIP/2.0 100")) {
            String label = firstLine.startsWith("SIP/2.0 ")
                    ? firstLine.substring(8)
                    : (firstLine.substring(0, firstLine.indexOf(' ')) + ' ' + field(text, "Event")).strip();
            Matcher warning = Pattern.compile("\"(\\d{3}) ").matcher(field(text, "Warning"));
            message(radio, fromRadio, '-', warning.find() ? label + " (" + warning.group(1) + ')' : label);
        }
    }

    private static String field(String message, String name) {
        return message.lines()
                .filter(line -> line.startsWith(name + ": "))
                .map(line -> line.substring(name.length() + 2))
                .findFirst()
                .orElse("");
    }

    private void message(String radio, boolean fromRadio, char line, String label) {
        flushVoice();
        arrow(radio, fromRadio, line, label);
    }

    private void flushVoice() {
        voicePackets.forEach((way, count) -> arrow(
                way.substring(1), way.startsWith("<"), '=', "voice, " + count + (count == 1 ? " packet" : " packets")));
        voicePackets.clear();
    }

    private void arrow(String radio, boolean fromRadio, char line, String label) {
        int column = radios.indexOf(radio) + 1;
        if (column == 0) {
            return;
        }
        String shaft = String.valueOf(line);
        String text = shaft + ' ' + label + ' ';
        String body = text + shaft.repeat(Math.max(0, column * COLUMN - 3 - text.length()));
        out.printf(
                "%7d |%s%s%s|%s%n",
                (System.nanoTime() - start) / 1_000_000,
                fromRadio ? "<" : shaft,
                body,
                fromRadio ? shaft : ">",
                (" ".repeat(COLUMN - 1) + '|').repeat(radios.size() - column));
    }
}
