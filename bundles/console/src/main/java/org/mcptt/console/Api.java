package org.mcptt.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.toolkit.config.Config;

/** The JSON API. */
final class Api {
    private static final int MAX_ROWS = 100_000;

    /** The body of a sign-in. */
    record Credentials(@Nullable String user, @Nullable String password) {}

    /** The body of an action. */
    record ActionBody(@Nullable List<String> arguments) {}

    private final Sessions sessions;
    private final ControlRoom room;
    private final Exchange exchange;

    Api(Sessions sessions, ControlRoom room, Exchange exchange) {
        this.sessions = sessions;
        this.room = room;
        this.exchange = exchange;
    }

    void serve() throws IOException {
        String method = exchange.request().getMethod();
        String path = exchange.path().substring("/api/".length());
        if (path.equals("session") && method.equals("POST")) {
            signIn();
            return;
        }
        Sessions.Session session = exchange.cookie()
                .flatMap(id -> sessions.revalidate(id, !method.equals("GET")))
                .orElseThrow(() -> new HttpProblem(401, "Sign in first."));
        if (method.equals("GET")) {
            read(path, session);
            return;
        }
        if (!MessageDigest.isEqual(
                session.csrf().getBytes(UTF_8),
                requireNonNullElse(exchange.request().getHeader("X-CSRF-Token"), "")
                        .getBytes(UTF_8))) {
            throw new HttpProblem(403, "X-CSRF-Token is missing or wrong.");
        }
        if (path.equals("session") && method.equals("DELETE")) {
            sessions.signOut(session);
            exchange.setCookie("");
            room.audit(actor(session.user()), "sign-out", List.of(), "Signed out.");
            exchange.sendJson(Map.of());
        } else if (path.startsWith("actions/") && method.equals("POST")) {
            act(path.substring("actions/".length()), session);
        } else {
            throw new HttpProblem(405, "This path does not take " + method + '.');
        }
    }

    private String actor(String user) {
        return "console:" + user + '@' + exchange.client().address();
    }

    private void signIn() throws IOException {
        Credentials given = exchange.body(Credentials.class);
        String user = requireNonNullElse(given.user(), "");
        try {
            Sessions.Session session =
                    sessions.signIn(user, requireNonNullElse(given.password(), ""), exchange.client());
            room.audit(actor(user), "sign-in", List.of(), "Signed in.");
            exchange.setCookie(session.id());
            sendSession(session);
        } catch (HttpProblem refused) {
            // Attempts over the rate limit are not audited, because they could push other records out of the audit
            // files.
            if (refused.status == 401) {
                room.audit(actor(user.substring(0, Math.min(64, user.length()))), "sign-in", List.of(), "failed");
            }
            throw refused;
        }
    }

    private void sendSession(Sessions.Session session) throws IOException {
        exchange.sendJson(Map.of(
                "user", session.user(), "role", session.operator() ? "operator" : "viewer", "csrf", session.csrf()));
    }

    private void read(String path, Sessions.Session session) throws IOException {
        switch (path) {
            case "session" -> sendSession(session);
            case "views" -> exchange.sendJson(room.consoleViews());
            case "explain" ->
                exchange.sendJson(room.explain(
                        exchange.parameter("user"),
                        exchange.parameter("group"),
                        exchange.parameter("emergency").equals("true") ? Urgency.EMERGENCY : Urgency.NORMAL));
            case "trace" -> exchange.sendJson(room.trace(subject(), subjectName()));
            case "trace.pcap" -> {
                refuseAndAuditUnlessOperator(session, "export-trace");
                byte[] capture = room.capture(actor(session.user()), subject(), subjectName());
                exchange.response().setHeader("Content-Disposition", "attachment; filename=\"mcptt.pcap\"");
                exchange.send("application/vnd.tcpdump.pcap", capture);
            }
            default -> exchange.sendJson(table(path));
        }
    }

    private ControlRoom.Table table(String path) {
        String search = exchange.parameter("search");
        return path.startsWith("views/")
                ? room.consoleView(path.substring("views/".length()), search, limit())
                : room.view(named(ControlRoom.View.values(), path), search, limit());
    }

    private ControlRoom.Subject subject() {
        return exchange.parameter("call").isEmpty() ? ControlRoom.Subject.USER : ControlRoom.Subject.CALL;
    }

    private String subjectName() {
        return exchange.parameter(subject().name().toLowerCase(Locale.ROOT));
    }

    private int limit() {
        String given = exchange.parameter("limit");
        return given.isEmpty() ? 200 : Config.within(given, 1, MAX_ROWS);
    }

    private void act(String name, Sessions.Session session) throws IOException {
        ControlRoom.Operation operation = named(ControlRoom.Operation.values(), name);
        refuseAndAuditUnlessOperator(session, name);
        List<String> arguments =
                requireNonNullElse(exchange.body(ActionBody.class).arguments(), List.<String>of()).stream()
                        .map(given -> requireNonNullElse(given, ""))
                        .toList();
        exchange.sendJson(Map.of("outcome", room.act(actor(session.user()), operation, arguments)));
    }

    private void refuseAndAuditUnlessOperator(Sessions.Session session, String action) {
        if (!session.operator()) {
            room.audit(actor(session.user()), action, List.of(), "failed: not an operator");
            throw new HttpProblem(403, "Only an operator may do this.");
        }
    }

    private static <E extends Enum<E>> E named(E[] all, String name) {
        return Arrays.stream(all)
                .filter(each ->
                        each.name().toLowerCase(Locale.ROOT).replace('_', '-').equals(name))
                .findFirst()
                .orElseThrow(() -> new HttpProblem(404, "There is no such path."));
    }
}
