package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Accepts, on a thread of its own, the requests that are too large for a datagram. */
final class LargeRequests implements AutoCloseable {
    final Set<String> callIds = ConcurrentHashMap.newKeySet();

    private final ServerSocket listener;
    private final CompletableFuture<Socket> connection = new CompletableFuture<>();

    LargeRequests(int port) throws IOException {
        listener = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
        new Thread(this::serve).start();
    }

    private void serve() {
        try (Socket socket = listener.accept()) {
            connection.complete(socket);
            InputStream in = new BufferedInputStream(socket.getInputStream());
            StringBuilder head = new StringBuilder();
            for (int next = in.read(); next >= 0; next = in.read()) {
                if (head.append((char) next).indexOf("\r\n\r\n", head.length() - 4) >= 0) {
                    Sip request = new Sip(head.toString(), Udp.at(socket.getPort()));
                    in.skipNBytes(Long.parseLong(request.header("Content-Length")));
                    socket.getOutputStream()
                            .write(Generator.withBody(request.acceptance(), "", "")
                                    .getBytes(ISO_8859_1));
                    callIds.add(request.header("Call-ID"));
                    head.setLength(0);
                }
            }
        } catch (IOException ended) {
            Report.require(listener.isClosed(), "a connection broke: " + ended.getMessage());
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        if (connection.isDone()) {
            connection.join().close();
        }
    }
}
