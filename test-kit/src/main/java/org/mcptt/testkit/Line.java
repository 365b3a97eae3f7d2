package org.mcptt.testkit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;

/** A phone's side of one dialog. */
public final class Line {
    public final Phone phone;
    public final int voicePort;
    /** The request that opened it, if the phone sent one. */
    public @Nullable Exchange opening;
    /** The request that opened it, if the server sent one. */
    public @Nullable Delivery invitation;

    public final List<Delivery> received = new ArrayList<>();

    private long sequence = 1;

    public Line(Phone phone, int voicePort) {
        this.phone = phone;
        this.voicePort = voicePort;
    }

    public String outcome() {
        return requireNonNull(opening).outcome();
    }

    public SipUri session() {
        return (opening == null ? requireNonNull(invitation).request : opening.response())
                .contact()
                .orElseThrow()
                .sipUri();
    }

    public SipRequest request(String method) {
        Headers ends = opening != null
                ? opening.response().headers().only("From", "To", "Call-ID")
                : requireNonNull(invitation)
                        .request
                        .headers()
                        .only("Call-ID")
                        .with("From", requireNonNull(invitation).header("To") + ";tag=callee")
                        .with("To", requireNonNull(invitation).header("From"));
        return SipRequest.of(method, session())
                .with(ends)
                .with("CSeq", (method.equals("ACK") ? sequence : ++sequence) + " " + method)
                .with("Contact", phone.contact());
    }

    public Exchange send(SipRequest request) {
        return phone.rig.send(request);
    }

    public Line ack() {
        send(request("ACK"));
        return this;
    }

    public Exchange hangUp() {
        return send(request("BYE"));
    }

    public void cancel() {
        phone.rig.wire.listener.onCancel(requireNonNull(opening).transaction(), opening.request());
        phone.rig.time.settle();
    }

    public Exchange reoffer(String method, String sdp) {
        Exchange exchange = send(request(method).withBody(Texts.body("application/sdp", sdp)));
        if (method.equals("INVITE") && exchange.status() == 200) {
            ack();
        }
        return exchange;
    }

    public SipResponse acceptance() {
        return SipResponse.of(200)
                .with("Contact", phone.contact())
                .with(phone.extraHeaders)
                .withBody(Texts.body("application/sdp", Texts.sdp(voicePort, phone.floorTerms)));
    }

    public Line answer() {
        requireNonNull(invitation).reply(acceptance());
        return this;
    }

    public List<Delivery> all(String method) {
        return received.stream().filter(delivery -> delivery.request.is(method)).toList();
    }

    public Delivery last(String method) {
        return all(method).get(all(method).size() - 1);
    }

    public boolean wasHungUp() {
        return !all("BYE").isEmpty();
    }

    public Line subscribe(String group, long seconds) {
        return phone.open(phone.subscription(session(), group, seconds));
    }

    /** Each NOTIFY as "version state +joined -left", or as its Subscription-State if it has no roster. */
    public List<String> rosters() {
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
    public List<String> statuses() {
        return all("NOTIFY").stream()
                .map(notify -> String.join(", ", Texts.found("affiliation (group=[^>]*)/>", notify.body()))
                        .replaceAll("group=\"sip:|@[^\"]*|status=|\"", ""))
                .toList();
    }

    public void floor(FloorMessage message) {
        phone.rig.relay.listener.onFloorMessage(phone.rig.relay.legAt(voicePort), message);
        phone.rig.time.settle();
    }

    public void press() {
        floor(FloorMessage.of(FloorMessage.Type.REQUEST));
    }

    public void release() {
        floor(FloorMessage.of(FloorMessage.Type.RELEASE));
    }

    public boolean isRelayed() {
        return phone.rig.relay.talkers.containsValue(Optional.of(phone.rig.relay.legInCall(voicePort)));
    }

    /** The floor messages since the last look, each as its type and its talker or cause. */
    public List<String> floorMessages() {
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
