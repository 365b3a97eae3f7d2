package org.mcptt.operations.trace;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.WireTap;
import org.mcptt.operations.records.CallHistory;
import org.mcptt.operations.source.Sources;
import org.mcptt.toolkit.packet.CallControlCodec;
import org.mcptt.toolkit.packet.FloorCodec;
import org.mcptt.toolkit.packet.FloorNames;
import org.mcptt.toolkit.packet.Pcap;

/** Picks the packets of one call or one user out of the trace. */
public final class TraceSearch {
    /** A call's first request, and its last floor message, lie a little outside its life. */
    private static final Duration MARGIN = Duration.ofSeconds(2);

    /** A packet, and whom it was exchanged with. */
    public record Found(Packet packet, String party) {}

    private final Sources sources;
    private final List<Packet> packets;

    public TraceSearch(Sources sources, List<Packet> packets) {
        this.sources = sources;
        this.packets = packets;
    }

    /**
     * Finds a call's packets. Its dialogs are found by the session identity, and its REFER and alerts by the group's
     * name.
     */
    public List<Found> of(CallHistory call) {
        List<String> tokens = List.of(
                call.session.token(),
                sources.switchboard().shownToRadios(call.session).token());
        String group = SipUri.parseIdentity(call.target).user();
        Instant from = call.started.minus(MARGIN);
        Instant to = call.ended().map(end -> end.plus(MARGIN)).orElse(Instant.MAX);
        List<CallHistory.Participation> participations = call.participations();
        Map<String, String> users = new HashMap<>();
        participations.stream()
                .map(CallHistory.Participation::user)
                .distinct()
                .forEach(user -> sources.identitiesOf(user).forEach(identity -> users.put(identity, user.uri())));
        Pattern named = Pattern.compile("(?:sips?|tel)(?::|%3[Aa])" + Pattern.quote(group) + "(?![\\w.-])");
        return select(
                packets.stream()
                        .filter(packet -> packet.time.isAfter(from) && packet.time.isBefore(to))
                        .toList(),
                message -> tokens.stream().anyMatch(message.text::contains)
                        || ((message.is("REFER") || message.is("MESSAGE"))
                                && named.matcher(message.text).find()),
                users,
                participations);
    }

    /** Finds a user's packets. For a radio that is bound to no user, the name may be its public identity. */
    public List<Found> of(McpttId user, List<CallHistory> calls) {
        Map<String, String> users = new HashMap<>(Map.of(user.uri(), user.uri()));
        sources.identitiesOf(user).forEach(identity -> users.put(identity, user.uri()));
        return select(
                packets,
                message -> users.containsKey(message.party()),
                users,
                calls.stream()
                        .flatMap(call -> call.participations().stream())
                        .filter(participation -> participation.user().equals(user))
                        .toList());
    }

    private static List<Found> select(
            List<Packet> candidates,
            Predicate<SipText> marks,
            Map<String, String> users,
            List<CallHistory.Participation> participations) {
        List<SipText> messages =
                candidates.stream().filter(Packet::isSip).map(SipText::new).toList();
        Set<String> callIds =
                messages.stream().filter(marks).map(SipText::callId).collect(Collectors.toSet());
        Map<Integer, List<CallHistory.Participation>> byPort =
                participations.stream().collect(Collectors.groupingBy(CallHistory.Participation::floorPort));
        return Stream.concat(
                        messages.stream()
                                .filter(message -> callIds.contains(message.callId()))
                                .map(message -> new Found(
                                        message.packet, users.getOrDefault(message.party(), message.party()))),
                        candidates.stream()
                                .filter(packet -> !packet.isSip())
                                .flatMap(packet -> byPort.getOrDefault(packet.localPort(), List.of()).stream()
                                        .filter(participation -> packet.time.isAfter(
                                                        participation.from().minus(MARGIN))
                                                && participation
                                                        .to()
                                                        .map(end -> packet.time.isBefore(end.plus(MARGIN)))
                                                        .orElse(true))
                                        .limit(1)
                                        .map(participation -> new Found(
                                                packet, participation.user().uri()))))
                .sorted(Comparator.comparingLong(found -> found.packet().number))
                .toList();
    }

    public static ControlRoom.Traced describe(Found found) {
        Packet packet = found.packet();
        if (packet.isSip()) {
            SipText message = new SipText(packet);
            return traced(found, "sip", message.label(), message.text);
        }
        ByteBuffer bytes = ByteBuffer.wrap(packet.bytes);
        List<FloorMessage> floor = FloorCodec.decode(bytes);
        List<CallControlMessage> control = CallControlCodec.decode(bytes).stream()
                .map(CallControlCodec.Packet::message)
                .toList();
        return traced(
                found,
                "floor",
                Stream.concat(
                                floor.stream().map(FloorNames::of),
                                control.stream()
                                        .map(message -> message.getClass().getSimpleName()))
                        .collect(Collectors.joining(", ")),
                Stream.of(
                                floor.stream().map(TraceSearch::fieldsOf),
                                control.stream().map(Object::toString),
                                Stream.of(HexFormat.ofDelimiter(" ").formatHex(packet.bytes)))
                        .flatMap(lines -> lines)
                        .collect(Collectors.joining("\n\n")));
    }

    private static String fieldsOf(FloorMessage message) {
        return FloorNames.of(message)
                + Stream.<Map<? extends Enum<?>, ?>>of(new TreeMap<>(message.numbers()), new TreeMap<>(message.texts()))
                        .flatMap(fields -> fields.entrySet().stream())
                        .map(field -> '\n'
                                + field.getKey().name().toLowerCase(Locale.ROOT).replace('_', ' ') + ": "
                                + field.getValue())
                        .collect(Collectors.joining());
    }

    private static ControlRoom.Traced traced(Found found, String protocol, String label, String text) {
        return new ControlRoom.Traced(
                found.packet().number,
                found.packet().time.toString(),
                protocol,
                found.party(),
                found.packet().sent,
                label,
                text);
    }

    public static byte[] pcapOf(List<Found> found) {
        Pcap pcap = new Pcap();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(Pcap.fileHeader());
        found.stream()
                .map(Found::packet)
                .forEach(packet -> out.writeBytes(pcap.records(
                        packet.time, packet.kind == WireTap.Kind.SIP_TCP, packet.from, packet.to, packet.bytes)));
        return out.toByteArray();
    }
}
