package org.mcptt.participating.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.UnsupportedBodyException;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.Part;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.warning.Reason;

/**
 * What a REFER asks for: a URI, with the header fields and bodies in it (RFC 3261 clause 19.1.5).
 *
 * @param method in upper case
 */
record ReferTarget(String method, SipUri uri, Headers headers, Body body) {
    private static final int MAX_FIELDS = 32;

    /** The URI is in Refer-To, or in the resource list that a cid: URL there points to (RFC 5368). */
    static ReferTarget of(SipRequest refer, Context context) {
        List<Address> given = refer.headers().addresses("Refer-To");
        if (given.size() != 1) {
            throw new MalformedException("a REFER needs exactly one Refer-To");
        }
        String uri = given.get(0).uri();
        if (uri.toLowerCase(Locale.ROOT).startsWith("cid:")) {
            List<String> listed =
                    refer.body().required(ResourceList.class, "resource-lists").uris();
            if (listed.size() != 1) {
                throw new Refusal(Reason.CALLED_PARTY_UNKNOWN);
            }
            uri = listed.get(0);
        }
        return parse(uri, context);
    }

    private static ReferTarget parse(String text, Context context) {
        String[] halves = text.split("\\?", 2);
        String[] fields = halves.length == 1 ? new String[0] : halves[1].split("&", -1);
        if (fields.length > MAX_FIELDS) {
            throw new MalformedException("a URI may carry " + MAX_FIELDS + " header fields");
        }
        List<Header> all = new ArrayList<>();
        List<String> bodies = new ArrayList<>();
        for (String field : fields) {
            String[] pair = field.split("=", 2);
            String name = Header.longName(unescaped(pair[0]).strip());
            String value = pair.length == 1 ? "" : unescaped(pair[1]);
            if (name.equalsIgnoreCase("body")) {
                bodies.add(value);
            } else if (!name.isEmpty()) {
                all.add(new Header(name, value.strip()));
            }
        }
        Headers headers = new Headers(all);
        SipUri uri = SipUri.parseIdentity(halves[0]);
        String method =
                uri.parameters().get("method").or(() -> headers.first("method")).orElse("INVITE");
        return new ReferTarget(method.toUpperCase(Locale.ROOT), uri, headers, decoded(bodies, headers, context));
    }

    /** In a URI's header fields, a plus sign is itself. */
    private static String unescaped(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException broken) {
            throw new MalformedException("Refer-To has a % that two hexadecimal digits do not follow", broken);
        }
    }

    /** The drafts give several bodies, with no rule for which type goes with which, so those are told by their text. */
    private static Body decoded(List<String> bodies, Headers headers, Context context) {
        List<String> types =
                headers.only("Content-Type").all().stream().map(Header::value).toList();
        List<Part> parts = new ArrayList<>();
        for (String body : bodies) {
            String type = bodies.size() == 1 && types.size() == 1 ? types.get(0) : typeOf(body.strip());
            try {
                parts.addAll(
                        context.decode(new RawPart(type, body.getBytes(UTF_8))).parts());
            } catch (UnsupportedBodyException unknown) {
                throw new Refusal(415, "Refer-To has an " + unknown.getMessage());
            }
        }
        return new Body(parts);
    }

    private static String typeOf(String body) {
        if (body.startsWith("--")) {
            return "multipart/mixed;boundary="
                    + Syntax.quote(
                            body.lines().findFirst().orElse("--").substring(2).strip());
        }
        if (body.startsWith("v=")) {
            return Sdp.TYPE;
        }
        return body.contains("mcpttinfo") ? McpttInfo.TYPE : ResourceList.TYPE;
    }
}
