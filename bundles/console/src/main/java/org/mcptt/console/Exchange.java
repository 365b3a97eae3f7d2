package org.mcptt.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.sip.HeaderValue;

/** One HTTP request and its response. */
record Exchange(HttpServletRequest request, HttpServletResponse response, Client client) {
    private static final Gson JSON = new Gson();
    private static final int MAX_BODY_BYTES = 65_536;

    String path() {
        return request.getRequestURI();
    }

    String parameter(String name) {
        return requireNonNullElse(request.getParameter(name), "");
    }

    /** Cookies ignore ports, so each server on a host has its own name. */
    private String cookieName() {
        return "mcptt-" + request.getLocalPort();
    }

    Optional<String> cookie() {
        return Stream.ofNullable(request.getCookies())
                .flatMap(Arrays::stream)
                .filter(cookie -> cookie.getName().equals(cookieName()))
                .map(Cookie::getValue)
                .findFirst();
    }

    void setCookie(String value) {
        response.addHeader(
                "Set-Cookie",
                cookieName() + '=' + value + "; Path=/api; HttpOnly; SameSite=Strict"
                        + (request.isSecure() || client.secure() ? "; Secure" : "")
                        + (value.isEmpty() ? "; Max-Age=0" : ""));
    }

    /** A form on another site cannot send this type, which guards the sign-in too. */
    <T> T body(Class<T> type) throws IOException {
        if (!HeaderValue.parse(requireNonNullElse(request.getContentType(), "")).is("application/json")) {
            throw new HttpProblem(415, "The body must be application/json.");
        }
        byte[] bytes = request.getInputStream().readNBytes(MAX_BODY_BYTES + 1);
        if (bytes.length > MAX_BODY_BYTES) {
            throw new HttpProblem(413, "The body may take " + MAX_BODY_BYTES + " bytes.");
        }
        try {
            return Optional.ofNullable(JSON.fromJson(new String(bytes, UTF_8), type))
                    .orElseThrow(() -> new JsonParseException("empty"));
        } catch (JsonParseException malformed) {
            throw new HttpProblem(400, "The body is not the JSON object that this path takes.");
        }
    }

    void sendJson(Object value) throws IOException {
        send("application/json", JSON.toJson(value).getBytes(UTF_8));
    }

    void send(String type, byte[] content) throws IOException {
        response.setContentType(type);
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Referrer-Policy", "no-referrer");
        response.setHeader(
                "Content-Security-Policy",
                "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'");
        response.setContentLength(content.length);
        response.getOutputStream().write(content);
    }
}
