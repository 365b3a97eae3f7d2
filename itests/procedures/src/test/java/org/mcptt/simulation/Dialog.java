package org.mcptt.simulation;

import java.util.Map;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;

/** A radio's side of a call, or of a pre-established session, with its voice port. */
final class Dialog implements MediaNetwork.Socket {
    final String callId;
    final int port;
    final boolean standing;

    /** The group that the radio knows its call by. A pre-established session has none between calls. */
    String group;

    /** The group of its last REFER. */
    String dialled;
    /** The indications of that REFER, which hold once Connect has come. */
    Map<String, String> asked = Map.of();

    /** The session identity in the last Connect. */
    String connectedTo = "";

    /** Whether the radio has been told in this dialog that its call is urgent. */
    boolean urgent;

    boolean granted;
    boolean heard;
    int serverPort;
    private final Radio radio;
    private Headers ends;
    private SipUri target;
    private long sequence = 1;
    private long peerSequence;

    Dialog(Radio radio, String callId, String group) {
        this.radio = radio;
        this.callId = callId;
        this.group = group;
        standing = group == null;
        port = radio.network.media.bind(this);
    }

    boolean isInCall() {
        return ends != null && group != null;
    }

    boolean isEstablished() {
        return ends != null;
    }

    void accepted(SipResponse ok) {
        ends = ok.headers().only("From", "To", "Call-ID");
        follow(ok);
    }

    void accept(SipRequest invite) {
        ends = invite.headers()
                .only("Call-ID")
                .with("From", invite.headers().required("To") + ";tag=radio")
                .with("To", invite.headers().required("From"));
        peerSequence = invite.sequence();
        follow(invite);
    }

    /** RFC 3261 clause 12.2.2: a request that a later one has overtaken is refused. */
    boolean isInOrder(SipRequest request) {
        boolean inOrder = request.sequence() > peerSequence;
        peerSequence = Math.max(peerSequence, request.sequence());
        return inOrder;
    }

    void follow(SipMessage fromServer) {
        fromServer.contact().ifPresent(contact -> target = contact.sipUri());
        Wire.voicePortOf(fromServer).ifPresent(given -> serverPort = given);
    }

    SipUri target() {
        return target;
    }

    String name() {
        return callId + ";local-tag=radio;remote-tag="
                + Address.parse(ends.required("To")).tag().orElseThrow();
    }

    SipRequest request(String method) {
        return request(method, ++sequence);
    }

    SipRequest request(String method, long number) {
        return SipRequest.of(method, target)
                .with(ends)
                .with("CSeq", number + " " + method)
                .with("Contact", radio.contact());
    }

    void send(FloorMessage.Type type) {
        radio.network.media.at(serverPort).ifPresent(socket -> socket.floor(port, FloorMessage.of(type)));
    }

    void talk() {
        radio.network.media.at(serverPort).ifPresent(socket -> socket.voice(port));
    }

    @Override
    public void floor(int from, FloorMessage message) {
        granted |= message.type() == FloorMessage.Type.GRANTED;
    }

    @Override
    public void callControl(CallControlMessage message) {
        radio.network.time.execute(() -> radio.callControl(this, message));
    }

    @Override
    public void voice(int from) {
        heard |= from == serverPort && isInCall();
    }
}
