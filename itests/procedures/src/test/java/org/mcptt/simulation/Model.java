package org.mcptt.simulation;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mcptt.api.sip.SipRequest;

/** What the servers owe each radio, from the facts of the scene alone. It shares no code with the procedures. */
final class Model {
    /** One radio in one group. */
    private record Seat(String radio, String group) {}

    final Truth truth;
    private final Fleet fleet;
    private final Set<String> signedIn = new HashSet<>();
    private final Set<Seat> affiliated = new HashSet<>();
    private final Set<Seat> everAffiliated = new HashSet<>();

    /** Those who may have hung up or declined since the last emergency, and so need not be invited. */
    private final Map<Seat, Instant> excused = new HashMap<>();

    /** Those who have certainly hung up on an urgent call, with nothing since that could bring them back. */
    private final Set<Seat> leftAlone = new HashSet<>();

    private final List<String> violations = new ArrayList<>();

    Model(Fleet fleet) {
        this.fleet = fleet;
        truth = new Truth(fleet);
    }

    void require(boolean holds, Supplier<String> otherwise) {
        if (!holds) {
            violations.add(otherwise.get());
        }
    }

    Optional<String> firstViolation() {
        return violations.stream().findFirst();
    }

    boolean isSignedIn(Radio radio) {
        return signedIn.contains(radio.name);
    }

    boolean isAffiliated(Radio radio, String group) {
        return affiliated.contains(new Seat(radio.name, group));
    }

    boolean isExcused(Radio radio, String group) {
        return fleet.familyOf(group).stream().anyMatch(each -> excused.containsKey(new Seat(radio.name, each)));
    }

    boolean mayDeclare(Radio radio, String group) {
        return isSignedIn(radio) && fleet.belongs(radio.user, group) && !fleet.unauthorised.contains(radio.user);
    }

    void signedIn(Radio radio) {
        signedIn.add(radio.name);
    }

    /** Until a request has been answered, the radio may or may not have what it asks for, and is owed nothing. */
    void signingOut(Radio radio) {
        signedIn.remove(radio.name);
        publishing(radio);
    }

    void publishing(Radio radio) {
        affiliated.removeIf(seat -> seat.radio().equals(radio.name));
        radio.selected.forEach(group -> asksFor(radio, group));
        leftAlone.removeIf(seat -> seat.radio().equals(radio.name));
    }

    void asksFor(Radio radio, String group) {
        everAffiliated.add(new Seat(radio.name, group));
    }

    void affiliated(Radio radio, String group) {
        if (isSignedIn(radio) && fleet.belongs(radio.user, group)) {
            affiliated.add(new Seat(radio.name, group));
        }
    }

    void documentsChanged() {
        signedIn.removeIf(radio -> fleet.barred.contains(radio.substring(0, 3)));
        affiliated.removeIf(seat ->
                !signedIn.contains(seat.radio()) || !fleet.belongs(seat.radio().substring(0, 3), seat.group()));
        anyoneMayBeInvited();
    }

    void anyoneMayBeInvited() {
        leftAlone.clear();
    }

    void declined(Radio radio, String group) {
        fleet.familyOf(group).forEach(each -> excused.put(new Seat(radio.name, each), radio.network.time.now()));
    }

    /**
     * @param knowingly whether the radio was in one urgent call of the group, and every server will hear that it left
     */
    void hungUp(Radio radio, String group, boolean knowingly) {
        declined(radio, group);
        if (knowingly) {
            leftAlone.add(new Seat(radio.name, group));
        }
    }

    /** Everyone is owed an invitation to a new emergency. */
    void newEmergency(String group, Instant declared) {
        excused.entrySet()
                .removeIf(each -> fleet.familyOf(group).contains(each.getKey().group())
                        && each.getValue().isBefore(declared));
    }

    /** Checks a request as a server sends it to a radio. */
    void checkMayLearn(Radio radio, SipRequest request) {
        Map<String, String> fields = request.to().tag().isEmpty() ? Wire.fieldsOf(request) : Map.of();
        String group = fields.get("mcptt-calling-group-id");
        boolean receiptForWithdrawal = fields.containsKey("alert-ind-rcvd") && "false".equals(fields.get("alert-ind"));
        if (group == null || receiptForWithdrawal) {
            return;
        }
        boolean hasAsked = group.equals(Scene.PATCH) || everAffiliated.contains(new Seat(radio.name, group));
        require(
                fleet.belongs(radio.user, group) && !fleet.barred.contains(radio.user) && hasAsked,
                () -> "secrecy: " + radio.name + " was sent " + request.method() + " of " + group);
        require(
                !request.is("INVITE") || !leftAlone.contains(new Seat(radio.name, group)),
                () -> "peace: " + radio.name + " hung up on " + group + ", and was invited again");
    }
}
