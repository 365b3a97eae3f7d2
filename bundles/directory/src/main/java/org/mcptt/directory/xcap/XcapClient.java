package org.mcptt.directory.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.toolkit.files.TextFiles;

/** Fetches one document (RFC 4825 clause 8.3). It blocks. */
final class XcapClient {
    private static final Set<Integer> REDIRECTIONS = Set.of(301, 302, 303, 307, 308);
    private static final int MAX_REDIRECTIONS = 5;

    private final XcapSettings settings;

    /** A server's answer. The content is empty unless the status is 200. */
    static final class Answer {
        final int status;
        final Optional<String> entityTag;
        final byte[] content;

        Answer(int status, Optional<String> entityTag, byte[] content) {
            this.status = status;
            this.entityTag = entityTag;
            this.content = content;
        }
    }

    XcapClient(XcapSettings settings) {
        this.settings = settings;
    }

    /** An ID comes from a user, so it is encoded into one path segment and can reach no other document. */
    static String urlOf(String template, Object id) {
        return template.replace("{id}", URLEncoder.encode(id.toString(), UTF_8));
    }

    Answer get(String url, Optional<String> entityTag) throws IOException {
        URI place = URI.create(url);
        for (int followed = 0; ; followed++) {
            HttpURLConnection http = open(place, entityTag);
            int status = http.getResponseCode();
            try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
                String location = http.getHeaderField("Location");
                if (!REDIRECTIONS.contains(status) || location == null || followed == MAX_REDIRECTIONS) {
                    // A 203 is a 200 that has come through a proxy.
                    boolean found = status == 200 || status == 203;
                    return new Answer(
                            found ? 200 : status,
                            Optional.ofNullable(http.getHeaderField("ETag")),
                            found ? contentOf(http, in) : new byte[0]);
                }
                place = redirected(place, location);
            }
        }
    }

    /** The credentials go with the request, so it stays with its host, and never leaves TLS. */
    private static URI redirected(URI from, String location) throws IOException {
        URI to = from.resolve(location);
        boolean sameHost = to.getHost() != null && to.getHost().equalsIgnoreCase(from.getHost());
        if (!sameHost
                || !("https".equalsIgnoreCase(to.getScheme())
                        || from.getScheme().equalsIgnoreCase(to.getScheme()))) {
            throw new IOException("the server redirects to " + to + ", which is another host or a weaker scheme");
        }
        return to;
    }

    private HttpURLConnection open(URI place, Optional<String> entityTag) throws IOException {
        HttpURLConnection http = (HttpURLConnection) place.toURL().openConnection();
        http.setInstanceFollowRedirects(false);
        http.setConnectTimeout((int) settings.timeout().toMillis());
        http.setReadTimeout((int) settings.timeout().toMillis());
        http.setRequestProperty("Accept", "*/*");
        entityTag.ifPresent(tag -> http.setRequestProperty("If-None-Match", tag));
        settings.authorization().ifPresent(credentials -> http.setRequestProperty("Authorization", credentials));
        return http;
    }

    /** RFC 7303 clause 3.2: the type's charset comes before the document's declaration, as a byte-order mark does. */
    private byte[] contentOf(HttpURLConnection http, InputStream in) throws IOException {
        byte[] content = read("gzip".equalsIgnoreCase(http.getContentEncoding()) ? new GZIPInputStream(in) : in);
        return HeaderValue.parse(requireNonNullElse(http.getContentType(), ""))
                .parameters()
                .get("charset")
                .filter(name -> name.matches("(?i)iso-8859-\\d+|windows-125\\d")
                        && Charset.isSupported(name)
                        && !isUtf8(content))
                .map(name -> ('\uFEFF' + new String(content, Charset.forName(name))).getBytes(UTF_8))
                .orElse(content);
    }

    /** Servers give their default charset for files that are in UTF-8 all the same. */
    private static boolean isUtf8(byte[] content) {
        return Arrays.equals(new String(content, UTF_8).getBytes(UTF_8), content);
    }

    /** The socket's time-out is for each read, so a server that trickles needs a deadline too. */
    private byte[] read(InputStream in) throws IOException {
        long deadline = System.nanoTime() + 5 * settings.timeout().toNanos();
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        byte[] piece = new byte[8192];
        for (int length = in.read(piece); length >= 0; length = in.read(piece)) {
            content.write(piece, 0, length);
            if (content.size() > TextFiles.MAX_BYTES || System.nanoTime() - deadline > 0) {
                throw new IOException("the document is too large, or comes too slowly");
            }
        }
        return content.toByteArray();
    }
}
