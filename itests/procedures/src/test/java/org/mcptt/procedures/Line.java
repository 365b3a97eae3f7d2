package org.mcptt.procedures;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;

/** A phone's side of one dialog. */
final class Line {
    final Phone phone;
    final int voicePort;
    /** The request that opened it, if the phone sent one. */
    Exchange opening;
    /** The request that opened it, if the server sent one. */
    Delivery invitation;

    final List<Delivery> received = new ArrayList<>();

    private long sequence = 1;

    Line(Phone phone, int voicePort) {
        this.phone = phone;
        this.voicePort = voicePort;
    }

    String outcome() {
        return opening.outcome();
    }

    SipUri session() {
        return (opening == null ? invitation.request : opening.response())
                .contact()
                .orElseThrow()
                .sipUri();
    }

    SipRequest request(String method) {
        Headers ends = opening != null
                ? opening.response().headers().only("From", "To", "Call-ID")
                : invitation
                        .request
                        .headers()
                        .only("Call-ID")
                        .with("From", invitation.header("To") + ";tag=callee")
                        .with("To", invitation.header("From"));
        return SipRequest.of(method, session())
                .with(ends)
                .with("CSeq", (method.equals("ACK") ? sequence : ++sequence) + " " + method)
                .with("Contact", phone.contact());
    }

    Exchange send(SipRequest request) {
        return phone.rig.send(request);
    }

    Line ack() {
        send(request("ACK"));
        return this;
    }

    Exchange hangUp() {
        return send(request("BYE"));
    }

    void cancel() {
        phone.rig.wire.listener.onCancel(opening.transaction(), opening.request());
        phone.rig.time.settle();
    }

    Exchange reoffer(String method, String sdp) {
        Exchange exchange = send(request(method).withBody(Texts.body("application/sdp", sdp)));
        if (method.equals("INVITE") && exchange.status() == 200) {
            ack();
        }
        return exchange;
    }

    SipResponse acceptance() {
        return SipResponse.of(200)
                .with("Contact", phone.contact())
                .with(phone.extraHeaders)
                .withBody(Texts.body("application/sdp", Texts.sdp(voicePort, phone.floorTerms)));
    }

    Line answer() {
        invitation.reply(acceptance());
        return this;
    }

    List<Delivery> all(String method) {
        return received.stream().filter(delivery -> delivery.request.is(method)).toList();
    }

    Delivery last(String method) {
        return all(method).get(all(method).size() - 1);
    }

    boolean wasHungUp() {
        return !all("BYE").isEmpty();
    }

    Line subscribe(String group, long seconds) {
        return phone.open(phone.subscription(session(), group, seconds));
    }

    /** Each NOTIFY as "version state +joined -left", or as its Subscription-State if it has no roster. */
    List<String> rosters() {
        return all("NOTIFY").stream()
                .map(notify -> Texts.found("(<conference-info .*)", notify.body()).stream()
                        .findFirst()
                        .map(Line::summary)
                        .orElse(notify.header("Subscription-State")))
                .toList();
    }

    private static String summary(String roster) {
        Stream<String> users = Texts.found("<user ([^>]*)>", roster).stream()
                .map(user -> (user.contains("\"deleted\"") ? " -" : " +")
                        + Texts.found("sip:([a-z0-9]+)", user).get(0));
        return Texts.found("version=\"(\\d+)\"", roster).get(0)
                + ' '
                + Texts.found("state=\"(\\w+)\"", roster).get(0)
                + users.collect(Collectors.joining());
    }

    /** Each NOTIFY of affiliations as "group status, group status". */
    List<String> statuses() {
        return all("NOTIFY").stream()
                .map(notify -> String.join(", ", Texts.found("affiliation (group=[^>]*)/>", notify.body()))
                        .replaceAll("group=\"sip:|@[^\"]*|status=|\"", ""))
                .toList();
    }

    void floor(FloorMessage message) {
        phone.rig.relay.listener.onFloorMessage(phone.rig.relay.legAt(voicePort), message);
        phone.rig.time.settle();
    }

    void press() {
        floor(FloorMessage.of(FloorMessage.Type.REQUEST));
    }

    void release() {
        floor(FloorMessage.of(FloorMessage.Type.RELEASE));
    }

    boolean isRelayed() {
        return phone.rig.relay.talkers.containsValue(Optional.of(phone.rig.relay.legInCall(voicePort)));
    }

    /** The floor messages since the last look, each as its type and its talker or cause. */
    List<String> floorMessages() {
        List<FloorMessage> messages = requireNonNullElse(phone.rig.relay.sentByPort.remove(voicePort), List.of());
        return messages.stream()
                .map(message -> message.type()
                        + (message.grantedParty() == null
                                ? ""
                                : " "
                                        + Texts.found("sip:([a-z0-9]+)", message.grantedParty())
                                                .get(0))
                        + message.get(FloorMessage.Field.REJECT_CAUSE)
                                .map(cause -> " " + cause)
                                .orElse(""))
                .toList();
    }
}
