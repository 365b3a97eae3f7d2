package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.mcdata.DataInfo;
import org.mcptt.toolkit.mcdata.DataPayload;
import org.mcptt.toolkit.mcdata.DataSignalling;
import org.mcptt.toolkit.mcdata.DataTags;

/** A radio's short data: text, status messages and their dispositions (TS 24.282 clauses 9.2.2.2, 12.2.1 and 14.2). */
public final class ShortData {
    private static final List<ShortMessage.Asked> ASKED = List.of(ShortMessage.Asked.values());
    private static final List<ShortMessage.Disposition> DISPOSITIONS = List.of(ShortMessage.Disposition.values());

    private final Radio radio;
    private volatile Consumer<ShortMessage> received = message -> {};
    private volatile Consumer<ShortMessage.Report> reported = report -> {};

    ShortData(Radio radio) {
        this.radio = radio;
    }

    /** Sets the listener for messages. No disposition is sent automatically, so the listener calls {@link #report}. */
    public ShortData onMessage(Consumer<ShortMessage> listener) {
        received = listener;
        return this;
    }

    public ShortData onReport(Consumer<ShortMessage.Report> listener) {
        reported = listener;
        return this;
    }

    /** Sends text to a user or a group. The result is the message's ID, once the server has taken it. */
    public CompletableFuture<UUID> send(CallTarget to, String text, ShortMessage.Asked asked) {
        return send(to, new DataPayload.Item(DataPayload.TEXT, text.getBytes(UTF_8)), asked);
    }

    /** Sends the ID of one of the group's enhanced status values. */
    public CompletableFuture<UUID> sendStatus(GroupId to, String status) {
        return send(
                to,
                new DataPayload.Item(DataPayload.ENHANCED_STATUS, status.getBytes(UTF_8)),
                ShortMessage.Asked.NOTHING);
    }

    private CompletableFuture<UUID> send(CallTarget to, DataPayload.Item item, ShortMessage.Asked asked) {
        UUID id = UUID.randomUUID();
        DataInfo info = to instanceof GroupId
                ? DataInfo.EMPTY.with(DataInfo.REQUEST_TYPE, DataInfo.TO_GROUP).with(DataInfo.REQUEST_URI, to.uri())
                : DataInfo.EMPTY.with(DataInfo.REQUEST_TYPE, DataInfo.ONE_TO_ONE);
        Body body = Body.of(
                DataInfo.TYPE.partOf(info),
                DataSignalling.TYPE.partOf(
                        new DataSignalling(false, ASKED.indexOf(asked), Instant.now(), UUID.randomUUID(), id)),
                DataPayload.TYPE.partOf(new DataPayload(List.of(item))));
        return ask(body.with(Optional.of(new ResourceList(List.of(to.uri()))).filter(list -> to instanceof McpttId)))
                .thenApply(accepted -> id);
    }

    /** Sends a message's disposition to its sender. After {@code UNDELIVERED}, the server sends the message again. */
    public CompletableFuture<SipResponse> report(ShortMessage message, ShortMessage.Disposition disposition) {
        DataSignalling notification = new DataSignalling(
                true, DISPOSITIONS.indexOf(disposition) + 1, Instant.now(), message.conversation(), message.id());
        return ask(Body.of(new ResourceList(List.of(message.sender().uri())), DataSignalling.TYPE.partOf(notification))
                .with(message.group()
                        .map(group -> DataInfo.TYPE.partOf(DataInfo.EMPTY.with(DataInfo.CALLING_GROUP, group)))));
    }

    private CompletableFuture<SipResponse> ask(Body body) {
        SipUri service = SipUri.parse("sip:" + DataTags.SERVICE + '@'
                + radio.fleet.settings.participating().host());
        SipRequest plain = radio.request("MESSAGE", service);
        return radio.agent.ask(plain.withHeaders(plain.headers().without("Accept-Contact", "P-Preferred-Service"))
                .with(DataTags.ACCEPT_CONTACT)
                .with("P-Preferred-Service", DataTags.ICSI)
                .withBody(body));
    }

    /** Ignores a MESSAGE that is not short data. */
    void receive(Body body) {
        DataInfo info = DataInfo.TYPE.in(body).orElse(DataInfo.EMPTY);
        info.get(DataInfo.CALLING_USER)
                .map(McpttId::new)
                .ifPresent(from -> DataSignalling.TYPE.in(body).ifPresent(says -> {
                    if (says.notification()) {
                        reported.accept(new ShortMessage.Report(
                                says.message(), from, DISPOSITIONS.get(says.disposition() - 1)));
                    } else {
                        received.accept(new ShortMessage(
                                says.message(),
                                says.conversation(),
                                from,
                                info.get(DataInfo.CALLING_GROUP).map(GroupId::new),
                                textsIn(body, DataPayload.TEXT).collect(Collectors.joining("\n")),
                                textsIn(body, DataPayload.ENHANCED_STATUS).findFirst(),
                                ASKED.get(says.disposition())));
                    }
                }));
    }

    private static Stream<String> textsIn(Body body, int contentType) {
        return DataPayload.TYPE.in(body).stream()
                .flatMap(payload -> payload.items().stream())
                .filter(item -> item.contentType() == contentType)
                .map(item -> new String(item.data().content(), UTF_8));
    }
}
