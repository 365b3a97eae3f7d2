package org.mcptt.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;

/**
 * A radio that follows the standard, but for what its {@link Reception} does. It knows only what messages have told it.
 */
final class Radio {
    final String name;
    final String user;
    final Network network;
    final Model model;
    final Reception reception;

    /** The groups that its user has selected. */
    final Set<String> selected = new LinkedHashSet<>();

    final Map<String, Dialog> dialogs = new LinkedHashMap<>();

    /** Those that it has forgotten in a restart, which the server may still hold. */
    final List<Dialog> forgotten = new ArrayList<>();

    Beliefs beliefs = new Beliefs();
    private final List<Runnable> ringing = new ArrayList<>();
    private String registration;
    private String entityTag = "";
    private int boots;

    /** How it answers a request in a dialog that it does not know. Zero stands for an address that has gone. */
    private int unknownDialog = 481;

    Radio(String name, Network network, Model model, long seed) {
        this.name = name;
        this.network = network;
        this.model = model;
        user = name.substring(0, 3);
        reception = new Reception(this, network, seed + name.hashCode());
    }

    String contact() {
        return "<sip:" + name + "@192.0.2.1:" + (5070 + boots) + ">";
    }

    private SipRequest request(String method, SipUri target) {
        return SipRequest.of(method, target)
                .with("From", "<sip:" + name + "@ims.example.org>;tag=radio")
                .with("To", "<" + target.bare() + ">")
                .with("Call-ID", name + '-' + network.nextNumber())
                .with("CSeq", "1 " + method)
                .with("Contact", contact())
                .with("P-Asserted-Identity", "<sip:" + name + "@ims.example.org>")
                .with("P-Asserted-Service", "urn:urn-7:3gpp-service.ims.icsi.mcptt")
                .with(
                        "Accept-Contact",
                        "*;+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"");
    }

    private SipUri service(String service) {
        return SipUri.parse("sip:" + service + '@' + network.fleet.domainOf(user));
    }

    /** Only the first final response is passed on, and none that was meant for the radio before a restart. */
    private Answer ask(SipRequest request, Consumer<SipResponse> told) {
        Answer answer = new Answer();
        int boot = boots;
        network.fromRadio(this, request, response -> {
            if (response.isFinal() && boot == boots) {
                if (response.isSuccess() && request.is("INVITE")) {
                    acknowledge(response);
                }
                if (answer.response().isEmpty()) {
                    told.accept(response);
                    answer.set(response);
                }
            }
        });
        return answer;
    }

    private void acknowledge(SipResponse ok) {
        SipRequest ack = SipRequest.of("ACK", ok.contact().orElseThrow().sipUri())
                .with(ok.headers().only("From", "To", "Call-ID"))
                .with("CSeq", ok.sequence() + " ACK");
        network.fromRadio(this, ack, response -> {});
    }

    /** Forgets everything but its selected groups, and comes back at a new address. */
    void restart(int answerToOldDialogs) {
        boots++;
        unknownDialog = answerToOldDialogs;
        beliefs = new Beliefs();
        entityTag = "";
        registration = name + "-boot" + boots;
        ringing.clear();
        List.copyOf(dialogs.values()).forEach(dialog -> {
            forgotten.add(dialog);
            close(dialog);
        });
    }

    Answer register(long seconds) {
        SipRequest register = request("REGISTER", SipUri.parse("sip:" + network.fleet.domainOf(user)));
        return ask(
                register.withHeaders(register.headers()
                                .set("To", "<sip:" + name + "@ims.example.org>")
                                .set("Call-ID", registration))
                        .with("Expires", seconds)
                        .withBody(Wire.body(
                                Wire.INFO,
                                Wire.info(Wire.value("mcptt-access-token", "mcpttString", network.fleet.uri(user))
                                        + Wire.value("mcptt-client-id", "mcpttString", "urn:uuid:" + name)))),
                response -> entityTag = seconds == 0 ? "" : entityTag);
    }

    Answer publish() {
        String groups = selected.stream()
                .map(group -> "<m:affiliation group=\"" + network.fleet.uri(group) + "\"/>")
                .collect(Collectors.joining());
        return ask(
                request("PUBLISH", service("participating"))
                        .with("Event", "presence")
                        .with("Expires", Wire.FOREVER)
                        .with(entityTag.isEmpty() ? Headers.NONE : Headers.NONE.with("SIP-If-Match", entityTag))
                        .withBody(Wire.body(
                                "application/pidf+xml",
                                "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:m=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\""
                                        + network.fleet.uri(user) + "\"><tuple id=\"urn:uuid:" + name + "\"><status>"
                                        + groups + "</status></tuple></presence>")),
                response -> entityTag = response.headers().first("SIP-ETag").orElse(""));
    }

    private Answer open(SipRequest invite, String group, IntFunction<Body> offer) {
        Dialog dialog = new Dialog(this, invite.callId(), group);
        dialogs.put(dialog.callId, dialog);
        return ask(invite.withBody(offer.apply(dialog.port)), response -> {
            told(dialog, response);
            if (!response.isSuccess()) {
                close(dialog);
                return;
            }
            dialog.accepted(response);
            if (!dialogs.containsKey(dialog.callId)) {
                hangUp(dialog);
            }
        });
    }

    void preEstablish() {
        open(request("INVITE", service("pre-established")), null, port -> Wire.body("application/sdp", Wire.sdp(port)));
    }

    private Optional<Dialog> session() {
        return dialogs.values().stream()
                .filter(dialog -> dialog.standing && dialog.isEstablished())
                .reduce((earlier, later) -> later);
    }

    /** Its latest call that it knows by a group of the same patch. */
    Optional<Dialog> callIn(String group) {
        return dialogs.values().stream()
                .filter(dialog -> dialog.isInCall()
                        && network.fleet.familyOf(dialog.group).contains(group))
                .reduce((earlier, later) -> later);
    }

    /** By REFER if it has a session. The answer is then the REFER's, and an accepted one says nothing of the call. */
    Answer call(String group, String indications, boolean onDemand) {
        String params = "<session-type>" + (network.fleet.chatGroups.contains(group) ? "chat" : "prearranged")
                + "</session-type>" + Wire.value("mcptt-request-uri", "mcpttURI", network.fleet.uri(group))
                + indications;
        Dialog session = session().filter(usable -> !onDemand).orElse(null);
        if (session == null) {
            return open(request("INVITE", service("participating")), group, port -> Wire.offer(port, params));
        }
        // Connect may overtake the response.
        String earlier = session.dialled;
        session.dialled = group;
        session.asked = Wire.fieldsOf(indications);
        return ask(
                refer(session, network.fleet.uri(group)).withBody(Wire.body(Wire.INFO, Wire.info(params))),
                response -> {
                    beliefs.learn(group, Wire.fieldsOf(response));
                    if (response.status() >= 300 && group.equals(session.dialled)) {
                        session.dialled = earlier;
                        session.asked = Map.of();
                    }
                    if (response.status() == 481) {
                        close(session);
                    }
                });
    }

    private SipRequest refer(Dialog session, String target) {
        return request("REFER", session.target())
                .with("Refer-Sub", "false")
                .with("Target-Dialog", session.name())
                .with("Refer-To", '<' + target + '>');
    }

    Answer reinvite(Dialog dialog, String indications) {
        String group = dialog.group;
        return ask(dialog.request("INVITE").withBody(Wire.offer(dialog.port, indications)), response -> {
            beliefs.learn(group, response.isSuccess() ? Wire.fieldsOf(indications) : Wire.fieldsOf(response));
            if (response.status() == 481 || response.status() == 408) {
                close(dialog);
            }
        });
    }

    Answer message(String group, String indications) {
        Map<String, String> own = new HashMap<>(Wire.fieldsOf(indications));
        own.putAll(Map.of("mcptt-calling-group-id", group, "mcptt-calling-user-id", user));
        return ask(
                request("MESSAGE", service("participating"))
                        .withBody(Wire.body(
                                Wire.INFO,
                                Wire.info(Wire.value("mcptt-request-uri", "mcpttURI", network.fleet.uri(group))
                                        + indications))),
                response -> {
                    if (response.isSuccess()) {
                        beliefs.notice(own);
                    }
                });
    }

    /** Leaves the call, and keeps a pre-established session. */
    void leave(Dialog dialog) {
        if (dialog.standing) {
            ask(refer(dialog, dialog.connectedTo + ";method=BYE"), response -> {});
            dialog.group = null;
        } else {
            hangUp(dialog);
        }
    }

    void hangUp(Dialog dialog) {
        if (dialog.isEstablished()) {
            ask(dialog.request("BYE"), response -> {});
        }
        close(dialog);
    }

    private void close(Dialog dialog) {
        dialogs.remove(dialog.callId);
        network.media.unbind(dialog.port);
    }

    private void told(Dialog dialog, SipMessage message) {
        Map<String, String> fields = Wire.fieldsOf(message);
        if (dialog.group != null
                && (fields.containsKey(Level.EMERGENCY.element) || fields.containsKey(Level.PERIL.element))) {
            beliefs.learn(dialog.group, fields);
            dialog.urgent = Level.in(fields) != Level.NORMAL;
        }
    }

    void receive(Transaction transaction, Consumer<SipResponse> respond) {
        SipRequest request = transaction.request;
        Dialog dialog = dialogs.get(request.callId());
        if (request.is("MESSAGE")) {
            beliefs.notice(Wire.fieldsOf(request));
            respond.accept(SipResponse.of(200));
        } else if (request.to().tag().isEmpty()) {
            invited(transaction, respond);
        } else if (dialog == null) {
            boolean old = forgotten.stream().anyMatch(each -> each.callId.equals(request.callId()));
            if (!old || unknownDialog != 0) {
                respond.accept(SipResponse.of(old ? unknownDialog : 481));
            }
        } else if (request.is("BYE")) {
            close(dialog);
            respond.accept(SipResponse.of(200));
        } else if (dialog.isInOrder(request)) {
            dialog.follow(request);
            told(dialog, request);
            respond.accept(request.is("INFO") ? SipResponse.of(200) : acceptance(dialog));
        } else {
            respond.accept(SipResponse.of(500));
        }
    }

    private SipResponse acceptance(Dialog dialog) {
        return SipResponse.of(200)
                .with("Contact", contact())
                .withBody(Wire.body("application/sdp", Wire.sdp(dialog.port)));
    }

    private void invited(Transaction transaction, Consumer<SipResponse> respond) {
        SipRequest invite = transaction.request;
        Dialog dialog = new Dialog(this, invite.callId(), Wire.fieldsOf(invite).get("mcptt-calling-group-id"));
        told(dialog, invite);
        Runnable answer = () -> {
            dialog.accept(invite);
            dialogs.put(dialog.callId, dialog);
            respond.accept(acceptance(dialog));
        };
        if (reception.habit == Reception.Habit.DECLINES) {
            model.declined(this, dialog.group);
            respond.accept(SipResponse.of(480).with("Warning", "399 radio \"110 user declined the call invitation\""));
        } else if (reception.habit == Reception.Habit.RINGS) {
            ringing.add(answer);
            transaction.onCancel = () -> {
                if (ringing.remove(answer)) {
                    respond.accept(SipResponse.of(487));
                }
            };
            respond.accept(SipResponse.of(180));
        } else {
            answer.run();
        }
    }

    void answerWhatRings() {
        List<Runnable> answers = List.copyOf(ringing);
        ringing.clear();
        answers.forEach(Runnable::run);
    }

    /** TS 24.380 clause 9.2.2. */
    void callControl(Dialog session, CallControlMessage message) {
        if (reception.habit == Reception.Habit.OFF || !dialogs.containsKey(session.callId)) {
            return;
        }
        network.note(() -> "    " + name + " has " + message.getClass().getSimpleName());
        if (message instanceof CallControlMessage.Connect connect
                && !(connect.session().equals(session.connectedTo) && session.group != null)) {
            boolean own = connect.invitingUser().isEmpty() && session.dialled != null;
            session.group = own ? session.dialled : Wire.nameIn(connect.group().orElseThrow());
            beliefs.learn(session.group, own ? session.asked : Map.of());
            session.asked = Map.of();
            session.connectedTo = connect.session();
            session.urgent = false;
        } else if (message instanceof CallControlMessage.Disconnect) {
            session.group = null;
        }
        network.media
                .at(session.serverPort)
                .ifPresent(socket -> socket.callControl(new CallControlMessage.Acknowledgement(0)));
    }
}
