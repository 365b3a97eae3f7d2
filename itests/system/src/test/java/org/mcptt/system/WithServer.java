package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.client.RefusedException;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.ServerProcess;
import org.mcptt.toolkit.mcptt.Warnings;

/** One real server for a class of tests. After each test, it must hold no more dialogs, timers or ports than before. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WithServer {
    final int radioPort = FreePorts.next();
    ServerProcess server;

    /** Changes the configuration before the server starts. */
    void prepare() throws Exception {
        server.set("sip.outbound-proxy", "sip:127.0.0.1:" + radioPort);
    }

    @BeforeAll
    void startServer() throws Exception {
        server = new ServerProcess(
                Outside.ARCHIVE,
                Path.of("target/servers", getClass().getSimpleName()).toAbsolutePath());
        prepare();
        server.start();
    }

    @AfterEach
    void nothingIsLeft() {
        for (String series : List.of("mcptt_dialogs", "mcptt_timers", "mcptt_media_legs")) {
            // After a restart, requests from before it are reckoned with for as long as a transaction lasts.
            await().atMost(Duration.ofSeconds(45))
                    .untilAsserted(
                            () -> assertThat(server.reading(series)).as(series).isLessThanOrEqualTo(mayBeLeft(series)));
        }
    }

    /** A cancellation is repeated, on a timer of its group, to a radio that a test has switched off. */
    private long mayBeLeft(String series) throws Exception {
        return series.equals("mcptt_timers") ? server.reading("mcptt_unconfirmed_clients") : 0;
    }

    @AfterAll
    void stopServer() {
        server.close();
    }

    static <T> T result(Future<T> future) throws Exception {
        return future.get(15, TimeUnit.SECONDS);
    }

    /** The status of a request that must be refused, and its warning. */
    static String refusalOf(CompletableFuture<SipResponse> request) {
        Throwable failure = request.orTimeout(15, TimeUnit.SECONDS)
                .handle((accepted, refused) -> refused)
                .join();
        Throwable cause = failure instanceof CompletionException wrapped ? wrapped.getCause() : failure;
        assertThat(cause).isInstanceOf(RefusedException.class);
        SipResponse response = ((RefusedException) cause).response();
        return (response.status() + " " + Warnings.textOf(response).orElse("")).strip();
    }
}
