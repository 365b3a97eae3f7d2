package org.mcptt.console;

import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.api.operations.ControlRoom;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Serves the console's own files, and its API. */
@Component(service = Servlet.class, property = "osgi.http.whiteboard.servlet.pattern=/")
public final class ConsoleServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final Pattern FILE = Pattern.compile("/console/[a-z]+\\.(html|css|js|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    private final transient Sessions sessions = new Sessions(Realm::rolesOf, Realm::version, Instant::now);
    private final transient ControlRoom room;
    private final transient TrustedProxies proxies;

    @Activate
    public ConsoleServlet(@Reference ControlRoom room, @Reference TrustedProxies proxies) {
        this.proxies = proxies;
        this.room = room;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Exchange exchange = new Exchange(
                request,
                response,
                Client.of(
                        request.getRemoteAddr(),
                        name -> String.join(",", Collections.list(request.getHeaders(name))),
                        proxies.networks()));
        try {
            if (exchange.path().startsWith("/api/")) {
                new Api(sessions, room, exchange).serve();
            } else {
                sendFile(exchange.path().equals("/") ? "/console/index.html" : exchange.path(), exchange);
            }
        } catch (HttpProblem | IllegalArgumentException | IllegalStateException refused) {
            int plain = refused instanceof IllegalStateException ? 503 : 400;
            response.setStatus(refused instanceof HttpProblem problem ? problem.status : plain);
            exchange.sendJson(Map.of("error", String.valueOf(refused.getMessage())));
        }
    }

    private static void sendFile(String path, Exchange exchange) throws IOException {
        Matcher name = FILE.matcher(path);
        try (InputStream in = name.matches() ? ConsoleServlet.class.getResourceAsStream(path) : null) {
            if (in == null) {
                throw new HttpProblem(404, "There is no such path.");
            }
            exchange.send(TYPES.get(name.group(1)) + ";charset=utf-8", in.readAllBytes());
        }
    }
}
