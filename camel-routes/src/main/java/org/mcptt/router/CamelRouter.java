package org.mcptt.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.RouteIndex;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.Router;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.Folder;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.Poller;
import org.mcptt.toolkit.files.TextFiles;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The router service. New routes take over only once they have loaded, and no request is lost in the change. */
@Component(
        immediate = true,
        service = {Router.class, RouteIndex.class, Monitored.class})
public final class CamelRouter implements Router, RouteIndex, Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(CamelRouter.class);
    private static final String[] ENDINGS = {".xml", ".yaml", ".yml"};
    private static final String SHIPPED = "classify.xml";

    private final Path folder;
    private final Path copies;
    private final LastGoodCopies lastGood = new LastGoodCopies();
    private final ReadWriteLock swap = new ReentrantReadWriteLock();
    private volatile List<String> complaints = List.of();
    private List<RouteFile> loaded = List.of();
    private RouteSet routes;
    private @Nullable Poller poller;

    public CamelRouter() {
        this(Config.documentFolder().resolve("routes"), LastGoodCopies.folder().resolve("routes"));
    }

    /** If the files do not load, it starts with the last that did, or else with the shipped routes. */
    public CamelRouter(Path folder, Path copies) {
        this.folder = folder;
        this.copies = copies;
        routes = fromFolder().orElseGet(this::fallback);
    }

    @Activate
    void start() {
        poller = new Poller("mcptt-routes", () -> Folder.scan(folder, ENDINGS), this::reload, lastGood);
    }

    @Deactivate
    public void stop() {
        if (poller != null) {
            poller.close();
        }
        routes.close();
    }

    /** Takes the files' routes if they have changed and load. The old routes stop once their last request is through. */
    public void reload() {
        fromFolder().ifPresent(fresh -> {
            RouteSet old;
            swap.writeLock().lock();
            try {
                old = routes;
                routes = fresh;
            } finally {
                swap.writeLock().unlock();
            }
            old.close();
        });
    }

    private Optional<RouteSet> fromFolder() {
        try {
            List<RouteFile> own = read(folder);
            List<RouteFile> files = own.isEmpty() ? shipped() : own;
            Optional<RouteSet> fresh = files.equals(loaded) ? Optional.empty() : Optional.of(RouteSet.load(files));
            loaded = files;
            complaints = List.of();
            keepCopies(own);
            fresh.ifPresent(set ->
                    LOG.info("In force: {}", files.stream().map(RouteFile::name).toList()));
            return fresh;
        } catch (FileProblem problem) {
            complaints = List.of(problem.description() + "; the last good routes stay in force" + caveat());
            LOG.error("{}", complaints.get(0));
            return Optional.empty();
        }
    }

    private String caveat() {
        return Folder.scan(copies, ENDINGS).files().keySet().stream()
                .map(lastGood::caveat)
                .filter(caveat -> !caveat.isEmpty())
                .findFirst()
                .orElse("");
    }

    private RouteSet fallback() {
        try {
            return RouteSet.load(read(copies));
        } catch (FileProblem noUsableCopy) {
            LOG.warn("There is no last good copy of the routes, so the shipped ones are in force");
            return RouteSet.load(shipped());
        }
    }

    static List<RouteFile> read(Path from) {
        return Folder.scan(from, ENDINGS).files().keySet().stream()
                .map(file -> {
                    String name = "routes/" + file.getFileName();
                    return new RouteFile(name, TextFiles.decode(TextFiles.bytes(file, name), name));
                })
                .toList();
    }

    private void keepCopies(List<RouteFile> files) {
        Set<Path> wanted = new HashSet<>();
        for (RouteFile file : files) {
            Path copy = copies.resolve(Path.of(file.name()).getFileName());
            wanted.add(copy);
            // The mark says UTF-8, whatever the text's own declaration does.
            lastGood.save(copy, ('\uFEFF' + file.text()).getBytes(UTF_8));
        }
        Folder.scan(copies, ENDINGS).files().keySet().stream()
                .filter(copy -> !wanted.contains(copy))
                .forEach(lastGood::delete);
    }

    private static List<RouteFile> shipped() {
        try (InputStream in = requireNonNull(CamelRouter.class.getResourceAsStream("/routes/" + SHIPPED))) {
            return List.of(new RouteFile("the shipped " + SHIPPED, new String(in.readAllBytes(), UTF_8)));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    @Override
    public Verdict classify(SipRequest request, Origin origin, Optional<ServiceIdentity> addressed) {
        swap.readLock().lock();
        try {
            return routes.classify(request, origin, addressed);
        } finally {
            swap.readLock().unlock();
        }
    }

    @Override
    public List<Entry> routes() {
        swap.readLock().lock();
        try {
            return routes.entries();
        } finally {
            swap.readLock().unlock();
        }
    }

    @Override
    public List<String> complaints() {
        return Stream.concat(complaints.stream(), lastGood.complaints().stream())
                .toList();
    }
}
