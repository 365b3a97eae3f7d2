package org.mcptt.operations.control;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.ToNumberPolicy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.toolkit.threads.Daemons;

/** Answers the queries that cluster members send to this member. Answering may block, so it has threads of its own. */
public final class MemberQueries implements AutoCloseable {
    static final Gson JSON = new GsonBuilder()
            .setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE)
            .create();

    /**
     * Subjects of {@link Topic#VIEW}, for the list of console views and for one of them. A member of a release without
     * console views refuses an unknown subject as invalid, whereas it could not answer an unknown topic at all.
     */
    static final String CONSOLE_VIEWS = "CONSOLE_VIEWS";

    static final String CONSOLE_VIEW = "CONSOLE_VIEW";

    private static final int THREADS = 4;
    private static final int MAX_WAITING = 64;

    /** The kind of query. These names are sent between members, so they must not change. */
    enum Topic {
        VIEW,
        CLAIM,
        ACT,
        TRACE,
        CAPTURE
    }

    record Question(Topic topic, String subject, List<String> arguments) {}

    /**
     * The result as JSON, or else why there is none. {@code invalid} means that the query was at fault, and not the
     * server.
     */
    record Answer(@Nullable JsonElement value, @Nullable String problem, boolean invalid) {}

    private final LocalControl own;
    private final ExecutorService threads = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MAX_WAITING),
            Daemons.named("mcptt-member-queries"));

    public MemberQueries(LocalControl own) {
        this.own = own;
    }

    public CompletionStage<String> answer(String question) {
        return CompletableFuture.supplyAsync(() -> start(JSON.fromJson(question, Question.class)), threads)
                .<Object>thenCompose(stage -> stage.thenApply(Object.class::cast))
                .thenApply(value -> new Answer(JSON.toJsonTree(value), null, false))
                .exceptionally(MemberQueries::refusal)
                .thenApply(JSON::toJson);
    }

    private static Answer refusal(Throwable failure) {
        Throwable cause = requireNonNullElse(failure.getCause(), failure);
        if (cause instanceof IllegalArgumentException || cause instanceof IllegalStateException) {
            return new Answer(null, String.valueOf(cause.getMessage()), cause instanceof IllegalArgumentException);
        }
        throw new CompletionException(cause);
    }

    /** No thread waits for a console view, so that a slow one cannot delay the answers about emergencies. */
    private CompletionStage<?> start(Question question) {
        List<String> arguments = question.arguments();
        if (question.topic() == Topic.VIEW && question.subject().equals(CONSOLE_VIEW)) {
            return own.views().read(arguments.get(2), arguments.get(0), Integer.parseInt(arguments.get(1)));
        }
        return CompletableFuture.completedFuture(valueFor(question));
    }

    private Object valueFor(Question question) {
        List<String> arguments = question.arguments();
        return switch (question.topic()) {
            case VIEW ->
                question.subject().equals(CONSOLE_VIEWS)
                        ? own.consoleViews()
                        : own.view(
                                ControlRoom.View.valueOf(question.subject()),
                                arguments.get(0),
                                Integer.parseInt(arguments.get(1)));
            case CLAIM -> own.ownershipRank(question.subject());
            case ACT -> own.perform(ControlRoom.Operation.valueOf(question.subject()), arguments);
            case TRACE -> own.trace(ControlRoom.Subject.valueOf(question.subject()), arguments.get(0));
            case CAPTURE -> own.capture(ControlRoom.Subject.valueOf(question.subject()), arguments.get(0));
        };
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
