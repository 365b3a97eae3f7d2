package org.mcptt.runtime.dispatch;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.body.UnsupportedBodyException;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Immutable;
import org.mcptt.toolkit.mcptt.RequestPriority;

/** The checks of RFC 3261 clause 8.2 on what comes from the wire, and the decoding of its body. */
final class MessageChecks {
    private static final List<String> IN_DIALOG_ONLY =
            List.of("ACK", "CANCEL", "BYE", "UPDATE", "PRACK", "NOTIFY", "INFO");
    private static final Set<String> METHODS = Immutable.setOf(Stream.of(
                    Stream.of("REGISTER", "PUBLISH", "SUBSCRIBE", "INVITE", "REFER", "MESSAGE"),
                    IN_DIALOG_ONLY.stream(),
                    Stream.of("OPTIONS"))
            .flatMap(methods -> methods)
            .toList());

    private static final List<String> EXTENSIONS = List.of(
            "timer",
            "tdialog",
            "norefersub",
            "multiple-refer",
            "recipient-list-invite",
            "answermode",
            "100rel",
            "resource-priority",
            "pref");
    private static final String ALLOW = String.join(", ", METHODS);

    private MessageChecks() {}

    /** Returns the request with its body decoded, or throws what refuses it. */
    static SipRequest request(SipRequest given, BodyCodec codec) {
        if (given.to().tag().isPresent() && RequestPriority.endsSomething(given)) {
            // Its sender is done with the transaction or the call, whatever we answer.
            SipRequest readable = given.withHeaders(readableIn(given));
            return readable.withBody(readableBody(readable, codec));
        }
        SipRequest request = withoutNeedlessContact(given);
        Headers headers = request.headers();
        if (!METHODS.contains(request.method())) {
            throw new Refusal(SipResponse.of(501).with("Allow", ALLOW), "the method is not served");
        }
        List<String> unsupported = headers.values("Require").stream()
                .filter(tag -> !EXTENSIONS.contains(tag.toLowerCase(Locale.ROOT)))
                .toList();
        if (!unsupported.isEmpty() && !request.is("ACK")) {
            throw new Refusal(
                    SipResponse.of(420).with("Unsupported", String.join(", ", unsupported)),
                    "a required extension is not supported");
        }
        headers.all().stream().filter(header -> !wellFormed(header)).findFirst().ifPresent(header -> {
            throw new MalformedException("the " + header.name() + " header field is malformed");
        });
        if (request.to().tag().isEmpty()) {
            checkInitial(request);
        }
        if (headers.values("Content-Encoding").stream().anyMatch(coding -> !coding.equalsIgnoreCase("identity"))) {
            throw new Refusal(
                    SipResponse.of(415).with("Accept-Encoding", "identity"), "the body must not be compressed");
        }
        try {
            return request.withBody(decode(request, codec));
        } catch (UnsupportedBodyException unknown) {
            if (headers.parsed("Content-Disposition")
                    .flatMap(field -> field.parameters().get("handling"))
                    .filter("optional"::equalsIgnoreCase)
                    .isPresent()) {
                return request.withBody(Body.EMPTY);
            }
            throw new Refusal(
                    SipResponse.of(415).with("Accept", codec.accepted()), String.valueOf(unknown.getMessage()));
        }
    }

    private static void checkInitial(SipRequest request) {
        if (IN_DIALOG_ONLY.contains(request.method())) {
            throw new Refusal(481, "the request belongs to no dialog");
        }
        boolean subscribes = request.is("SUBSCRIBE")
                || (request.is("REFER") && !request.headers().lists("Refer-Sub", "false"));
        if ((request.is("INVITE") || subscribes)
                && request.contact()
                        .flatMap(contact -> SipUri.tryParse(contact.uri()))
                        .isEmpty()) {
            throw new MalformedException("a request that starts a dialog needs a Contact");
        }
    }

    /**
     * An alert, or a request in a dialog that has a target already, is not refused because of a bad Contact, which it
     * does not need.
     */
    private static SipRequest withoutNeedlessContact(SipRequest request) {
        boolean needless = request.is("MESSAGE")
                || request.is("PUBLISH")
                || request.to().tag().isPresent();
        return needless && !request.headers().only("Contact").all().stream().allMatch(MessageChecks::wellFormed)
                ? request.withHeaders(request.headers().without("Contact"))
                : request;
    }

    /** A response cannot be refused, so what cannot be read in it is left out. */
    static SipResponse response(SipResponse response, BodyCodec codec) {
        return response.withHeaders(readableIn(response)).withBody(readableBody(response, codec));
    }

    private static Headers readableIn(SipMessage message) {
        return new Headers(message.headers().all().stream()
                .filter(MessageChecks::wellFormed)
                .toList());
    }

    private static Body readableBody(SipMessage message, BodyCodec codec) {
        try {
            return decode(message, codec);
        } catch (MalformedException | UnsupportedBodyException unreadable) {
            return Body.EMPTY;
        }
    }

    private static Body decode(SipMessage message, BodyCodec codec) {
        return message.body().find(RawPart.class).map(codec::decode).orElse(Body.EMPTY);
    }

    /** Whether the dialog layer can read a field, if it is one that it reads. */
    private static boolean wellFormed(Header header) {
        try {
            switch (header.name().toLowerCase(Locale.ROOT)) {
                case "expires", "session-expires", "min-se" ->
                    Syntax.seconds(HeaderValue.parse(header.value()).value());
                case "contact", "record-route" ->
                    Syntax.split(header.value(), ',').stream()
                            .filter(value -> !header.is("Contact") || !value.equals("*"))
                            .forEach(value -> SipUri.parse(Address.parse(value).uri()));
                default -> {
                    // Procedures refuse the other fields as they come to read them.
                }
            }
            return true;
        } catch (MalformedException malformed) {
            return false;
        }
    }

    /** RFC 3261 clause 11.2: the status is what a call would get, so a dispatcher's probe sees readiness. */
    static SipResponse capabilities(boolean ready, BodyCodec codec) {
        return SipResponse.of(ready ? 200 : 503)
                .with("Allow", ALLOW)
                .with("Accept", codec.accepted())
                .with("Supported", String.join(", ", EXTENSIONS));
    }
}
