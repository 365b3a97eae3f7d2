package org.mcptt.system;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.mcptt.demo.ServerProcess;

/** One sign-in to the console's API, with no browser. */
final class ConsoleClient {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    final HttpResponse<String> signIn;

    private final ServerProcess server;

    /** The fields are names and values in turn, as a proxy would add them. */
    ConsoleClient(ServerProcess server, String user, String password, String... fields)
            throws IOException, InterruptedException {
        this.server = server;
        HttpRequest.Builder request = post("session", "{\"user\":\"" + user + "\",\"password\":\"" + password + "\"}");
        signIn = send(fields.length == 0 ? request : request.headers(fields));
    }

    String cookie() {
        return signIn.headers().firstValue("Set-Cookie").orElseThrow();
    }

    HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return send(signed(request(path)));
    }

    HttpResponse<String> act(String action) throws IOException, InterruptedException {
        return send(signed(post("actions/" + action, "{}")));
    }

    private HttpRequest.Builder signed(HttpRequest.Builder request) {
        return request.header("Cookie", cookie().split(";")[0])
                .header("X-CSRF-Token", signIn.body().replaceFirst(".*\"csrf\":\"([^\"]+).*", "$1"));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.httpPort() + "/api/" + path));
    }

    private HttpRequest.Builder post(String path, String json) {
        return request(path).header("Content-Type", "application/json").POST(HttpRequest.BodyPublishers.ofString(json));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
