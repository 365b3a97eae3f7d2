package org.mcptt.bodies;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;
import org.mcptt.api.body.MbmsUsage;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.sip.MessageHead;

/** Multipart bodies (RFC 2046, RFC 5621). */
final class Multipart {
    static final int MAX_PARTS = 16;
    private static final Pattern END_OF_HEAD = Pattern.compile("(?:\\A|\n)\r?\n");

    private static final MimeConfig LIMITS = MimeConfig.custom()
            .setMaxLineLen(-1)
            .setMaxHeaderCount(32)
            .setMaxHeaderLen(2048)
            .build();

    /** A part, and whether its sender said that it must be understood. */
    record Piece(RawPart part, boolean required) {}

    private Multipart() {}

    static MalformedException tooManyParts() {
        return new MalformedException("a body may have " + MAX_PARTS + " parts");
    }

    static List<Piece> split(RawPart multipart) {
        String boundary = HeaderValue.parse(multipart.contentType())
                .parameters()
                .get("boundary")
                .filter(text -> !text.isEmpty())
                .orElseThrow(() -> new MalformedException("a multipart body needs a boundary"));
        MimeTokenStream stream = new MimeTokenStream(LIMITS);
        stream.parseHeadless(
                new ByteArrayInputStream(multipart.content()), "multipart/mixed;boundary=" + Syntax.quote(boundary));
        // Inner multiparts and messages come back whole, so that the caller decides how deep to go.
        stream.setRecursionMode(RecursionMode.M_RAW);
        List<Piece> pieces = new ArrayList<>();
        try {
            for (EntityState state = stream.getState(); state != EntityState.T_END_OF_STREAM; state = stream.next()) {
                if (state == EntityState.T_RAW_ENTITY) {
                    pieces.add(read(stream.getInputStream().readAllBytes()));
                }
                if (pieces.size() > MAX_PARTS) {
                    throw tooManyParts();
                }
            }
        } catch (IOException | MimeException broken) {
            throw new MalformedException("the multipart body cannot be read", broken);
        }
        if (pieces.isEmpty()) {
            throw new MalformedException("the multipart body has no part with its boundary");
        }
        return pieces;
    }

    /** A part's header fields follow the same rules as a message's, except that all its lines may end with LF alone. */
    private static void requireUnambiguousHead(byte[] entity) {
        String text = new String(entity, ISO_8859_1);
        Matcher end = END_OF_HEAD.matcher(text);
        String head = end.find() ? text.substring(0, end.end()) : text;
        MessageHead.read("part\r\n" + (head.indexOf('\r') < 0 ? head.replace("\n", "\r\n") : head))
                .fault()
                .ifPresent(cause -> {
                    throw new MalformedException("in a part of the multipart body, " + cause);
                });
    }

    private static Piece read(byte[] entity) throws IOException, MimeException {
        requireUnambiguousHead(entity);
        MimeTokenStream stream = new MimeTokenStream(LIMITS);
        stream.setRecursionMode(RecursionMode.M_FLAT);
        stream.parse(new ByteArrayInputStream(entity));
        String type = "text/plain";
        boolean required = false;
        boolean earlySession = false;
        for (EntityState state = stream.getState(); state != EntityState.T_BODY; state = stream.next()) {
            String name = state == EntityState.T_FIELD ? stream.getField().getName() : "";
            if (name.equalsIgnoreCase("Content-Type")) {
                type = Syntax.printable(stream.getField().getBody()).strip();
            } else if (name.equalsIgnoreCase("Content-Disposition")) {
                earlySession = HeaderValue.parse(stream.getField().getBody()).is("early-session");
                required = HeaderValue.parse(stream.getField().getBody())
                        .parameters()
                        .get("handling")
                        .filter("required"::equalsIgnoreCase)
                        .isPresent();
            }
        }
        // RFC 3959: an early-session description is not the offer, so it is not parsed.
        return new Piece(
                new RawPart(
                        earlySession ? "application/octet-stream" : type,
                        stream.getDecodedInputStream().readAllBytes()),
                required);
    }

    static RawPart join(List<RawPart> parts) {
        String boundary = boundaryFor(parts);
        ByteArrayOutputStream out = new ByteArrayOutputStream(1024);
        for (RawPart part : parts) {
            out.writeBytes(("--" + boundary + "\r\nContent-Type: " + Syntax.printable(part.contentType())
                            + dispositionOf(part, parts)
                            + "\r\n\r\n")
                    .getBytes(UTF_8));
            out.writeBytes(part.content());
            out.writeBytes("\r\n".getBytes(UTF_8));
        }
        out.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
        return new RawPart("multipart/mixed;boundary=" + boundary, out.toByteArray());
    }

    /** RFC 5366 clause 3, and TS 24.379 clause 14.2.2.2 for the SDP of a bearer announcement. */
    private static String dispositionOf(RawPart part, List<RawPart> all) {
        if (part.contentType().equals(ResourceList.TYPE)) {
            return "\r\nContent-Disposition: recipient-list";
        }
        boolean announcement = part.contentType().equals(Sdp.TYPE)
                && all.stream().anyMatch(other -> other.contentType().equals(MbmsUsage.TYPE));
        return announcement ? "\r\nContent-Disposition: render" : "";
    }

    /** Chooses a boundary that occurs in no part, whatever a user has put in the parts. */
    private static String boundaryFor(List<RawPart> parts) {
        String all = parts.stream()
                .map(part -> new String(part.content(), ISO_8859_1))
                .collect(Collectors.joining());
        String boundary = "mcptt";
        while (all.contains("--" + boundary)) {
            boundary = UUID.randomUUID().toString();
        }
        return boundary;
    }
}
