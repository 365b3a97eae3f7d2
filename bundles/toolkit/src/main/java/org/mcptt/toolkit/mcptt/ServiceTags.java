package org.mcptt.toolkit.mcptt;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;

/** The feature tags and service identifier of MCPTT (TS 24.379 annex D, RFC 3840, RFC 3841). */
public final class ServiceTags {
    public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

    private static final String MCPTT = "+g.3gpp.mcptt";
    private static final String ICSI_REF = "+g.3gpp.icsi-ref";
    private static final String ICSI_VALUE = "\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";

    /** The two Accept-Contact header fields of a request for an MCPTT function or client. */
    public static final Headers ACCEPT_CONTACT = Headers.NONE
            .with("Accept-Contact", "*;" + MCPTT + ";require;explicit")
            .with("Accept-Contact", "*;" + ICSI_REF + '=' + ICSI_VALUE + ";require;explicit");

    private ServiceTags() {}

    public static Address contact(SipUri uri) {
        return Address.of(uri).with(MCPTT, "").with(ICSI_REF, ICSI_VALUE);
    }

    public static Address focus(SessionIdentity session) {
        return contact(session.uri()).with("isfocus", "");
    }

    public static boolean isFocus(SipMessage message) {
        return message.contact()
                .filter(contact -> contact.parameters().has("isfocus"))
                .isPresent();
    }

    /** Whether Accept-Contact has both feature tags, in one header field or two. */
    public static boolean acceptsMcptt(SipRequest request) {
        List<Parameters> wishes = request.headers().values("Accept-Contact").stream()
                .map(value -> HeaderValue.parse(value).parameters())
                .toList();
        return wishes.stream().anyMatch(wish -> wish.has(MCPTT))
                && wishes.stream()
                        .flatMap(wish -> wish.get(ICSI_REF).stream())
                        .flatMap(list ->
                                Syntax.split(list.toLowerCase(Locale.ROOT).replace("%3a", ":"), ',').stream())
                        .anyMatch(ICSI::equals);
    }

    /** Whether the service is asserted. From a trusted core, P-Preferred-Service stands in for a missing assertion. */
    public static boolean namesService(SipRequest request) {
        Headers headers = request.headers();
        return headers.lists(
                headers.first("P-Asserted-Service").isPresent() ? "P-Asserted-Service" : "P-Preferred-Service", ICSI);
    }

    public static boolean asksForPrivacy(SipMessage message) {
        return message.headers().values("Privacy").stream()
                .flatMap(value -> Syntax.split(value, ';').stream())
                .anyMatch("id"::equalsIgnoreCase);
    }

    public static Headers privacy(boolean asked) {
        return asked ? Headers.NONE.with("Privacy", "id") : Headers.NONE;
    }

    /** Whether Accept lets a response or NOTIFY have this type. An absent Accept means the package's default. */
    public static boolean accepts(SipRequest request, String type) {
        Headers headers = request.headers();
        return headers.first("Accept").isEmpty()
                || Stream.of(type, "application/*", "*/*").anyMatch(range -> headers.lists("Accept", range));
    }
}
