package org.mcptt.directory.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.sip.Syntax;
import org.mcptt.directory.parser.ParseResult;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.threads.Daemons;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The documents of one kind from one XCAP server. Only the first lookup of an ID waits. After that the cache answers,
 * through any outage, and revalidates in the background.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Outcomes are kept in the entries.
public final class XcapCache<K, T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(XcapCache.class);
    /** Users choose the IDs that are looked up, so those that name no document must not fill the memory. */
    private static final int MAX_ABSENT = 10_000;

    private static final Duration RETRY_TIME = Duration.ofSeconds(2);

    /** How documents of the kind are read, and who is told of a change. */
    public record Kind<K, T>(
            BiFunction<byte[], String, ParseResult<T>> reader, Function<T, K> id, Changes<K, T> listener) {}

    /** Hears of a document that has changed, with its old and new versions. */
    @FunctionalInterface
    public interface Changes<K, T> {
        void changed(K id, List<T> versions);
    }

    private final class Entry {
        final K id;
        final String url;
        final CompletableFuture<Boolean> first = new CompletableFuture<>();
        final AtomicBoolean fetching = new AtomicBoolean(true);
        volatile Lookup<T> lookup = Lookup.failed();
        volatile Optional<String> entityTag = Optional.empty();
        volatile Optional<String> problem = Optional.empty();
        volatile List<String> warnings = List.of();
        volatile long dueAt;

        Entry(K id) {
            this.id = id;
            this.url = XcapClient.urlOf(template, id);
        }
    }

    private final String template;
    private final XcapSettings settings;
    private final Kind<K, T> kind;
    private final Optional<Path> copyFolder;
    private final LastGoodCopies copies;
    private final Map<K, Entry> entries = new ConcurrentHashMap<>();
    private final Set<K> absent = new LinkedHashSet<>();
    private final ExecutorService urgent = Executors.newFixedThreadPool(8, Daemons.named("mcptt-xcap"));
    private final ScheduledExecutorService background =
            Executors.newScheduledThreadPool(4, Daemons.named("mcptt-xcap-refresh"));

    public XcapCache(
            String template, XcapSettings settings, Kind<K, T> kind, Optional<Path> copyFolder, LastGoodCopies copies) {
        this.copyFolder = copyFolder;
        this.template = template;
        this.settings = settings;
        this.kind = kind;
        this.copies = copies;
        background.scheduleWithFixedDelay(this::revalidateDue, 250, 250, TimeUnit.MILLISECONDS);
    }

    public Lookup<T> lookupOrFetch(K id) {
        Entry entry = entries.get(id);
        if (entry == null) {
            Entry fresh = new Entry(id);
            entry = requireNonNullElse(entries.putIfAbsent(id, fresh), fresh);
            if (entry.equals(fresh)) {
                fresh.first.completeOnTimeout(false, settings.timeout().toMillis() + 500, TimeUnit.MILLISECONDS);
                urgent.execute(() -> fetch(fresh));
            }
        }
        if (!entry.first.isDone()) {
            throw new NotYetException(entry.first);
        }
        return entry.lookup;
    }

    public Stream<T> cached() {
        return entries.values().stream().flatMap(entry -> entry.lookup.document().stream());
    }

    private void revalidateDue() {
        long now = System.nanoTime();
        entries.values().stream()
                .filter(entry -> now - entry.dueAt >= 0 && entry.fetching.compareAndSet(false, true))
                .forEach(entry -> background.execute(() -> fetch(entry)));
    }

    private void fetch(Entry entry) {
        Lookup<T> before = entry.lookup;
        Optional<Integer> status = Optional.empty();
        try {
            XcapClient.Answer answer = new XcapClient(settings).get(entry.url, entry.entityTag);
            status = Optional.of(answer.status).filter(code -> code >= 400);
            take(entry, answer);
            entry.problem = Optional.empty();
        } catch (IOException | RuntimeException failure) {
            String problem = failure instanceof FileProblem broken
                    ? broken.description()
                    : Syntax.printable(entry.url + ": " + failure.getMessage());
            if (entry.problem.isEmpty()) {
                LOG.error("{}", problem);
            }
            entry.problem = Optional.of(problem);
            if (before.document().isEmpty()) {
                entry.lookup = copyOf(entry)
                        .flatMap(copy -> copies.read(copy, entry.url, kind.reader()))
                        .map(ParseResult::document)
                        .map(Lookup::found)
                        .orElse(new Lookup<>(Optional.empty(), true, status));
            }
        }
        entry.dueAt = System.nanoTime() + (entry.lookup.unavailable() ? RETRY_TIME : settings.refresh()).toNanos();
        entry.fetching.set(false);
        evictExcessAbsent(entry);
        // Callers that waited for the first fetch get its result directly. A later change must be announced.
        if (!entry.first.complete(true) && !entry.lookup.equals(before)) {
            kind.listener()
                    .changed(
                            entry.id,
                            Stream.of(before, entry.lookup)
                                    .flatMap(lookup -> lookup.document().stream())
                                    .toList());
        }
    }

    private void take(Entry entry, XcapClient.Answer answer) throws IOException {
        if (answer.status == 200) {
            ParseResult<T> reading = kind.reader().apply(answer.content, entry.url);
            T document = reading.document();
            if (!kind.id().apply(document).equals(entry.id)) {
                throw new FileProblem(
                        entry.url, 0, "the document is that of " + kind.id().apply(document));
            }
            copyOf(entry).ifPresent(copy -> copies.save(copy, answer.content));
            reading.warnings().stream()
                    .filter(warning -> !entry.warnings.contains(warning))
                    .forEach(warning -> LOG.warn("{}", warning));
            entry.warnings = reading.warnings();
            entry.lookup = Lookup.found(document);
            entry.entityTag = answer.entityTag;
        } else if (answer.status == 404 || answer.status == 410) {
            copyOf(entry).ifPresent(copies::delete);
            entry.warnings = List.of();
            entry.lookup = Lookup.missing();
            entry.entityTag = Optional.empty();
        } else if (answer.status != 304 || entry.entityTag.isEmpty()) {
            throw new IOException("the server answered " + answer.status);
        }
    }

    private Optional<Path> copyOf(Entry entry) {
        return copyFolder.map(
                folder -> folder.resolve("xcap").resolve(UUID.nameUUIDFromBytes(entry.url.getBytes(UTF_8)) + ".xml"));
    }

    private synchronized void evictExcessAbsent(Entry entry) {
        if (entry.lookup.document().isPresent()) {
            absent.remove(entry.id);
        } else if (absent.add(entry.id) && absent.size() > MAX_ABSENT) {
            K oldest = absent.iterator().next();
            absent.remove(oldest);
            entries.remove(oldest);
        }
    }

    /** Sums up all failed fetches in one line, however many documents an outage affects. */
    public Optional<String> complaint() {
        List<String> problems = entries.values().stream()
                .flatMap(entry -> entry.problem.stream())
                .toList();
        return problems.stream()
                .findFirst()
                .map(first ->
                        first + (problems.size() > 1 ? " (and " + (problems.size() - 1) + " more documents)" : ""));
    }

    public Stream<String> warnings() {
        return entries.values().stream().flatMap(entry -> entry.warnings.stream());
    }

    @Override
    public void close() {
        urgent.shutdownNow();
        background.shutdownNow();
    }
}
