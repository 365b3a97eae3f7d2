package org.mcptt.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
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
import org.mcptt.api.procedure.RouteFragment;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.Router;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.Folder;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.Poller;
import org.mcptt.toolkit.files.ServerFolders;
import org.mcptt.toolkit.files.TextFiles;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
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
    private final Fragments fragments = new Fragments();
    private volatile List<String> fragmentComplaints = List.of();
    private List<RouteFile> loaded = List.of();
    private List<Fragments.Fragment> loadedFragments = List.of();
    private volatile RouteSet routes;
    private @Nullable Poller poller;

    public CamelRouter() {
        this(
                ServerFolders.documentFolder().resolve("routes"),
                LastGoodCopies.folder().resolve("routes"));
    }

    /**
     * If the route files do not load, the router starts with their last good copies, or else with the shipped routes.
     */
    public CamelRouter(Path folder, Path copies) {
        this.folder = folder;
        this.copies = copies;
        routes = fromFolder().orElseGet(this::fallback);
    }

    @Activate
    void start() {
        poller = new Poller(
                "mcptt-routes",
                List.of(folder.resolveSibling("."), folder),
                () -> List.of(Folder.scan(folder, ENDINGS), fragments.inForce()),
                this::reload,
                lastGood);
    }

    /** Returns once the fragment is in force. */
    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    public void addFragment(RouteFragment fragment) {
        fragments.add(fragment);
        reload();
    }

    public void removeFragment(RouteFragment fragment) {
        fragments.remove(fragment);
    }

    @Deactivate
    public void stop() {
        if (poller != null) {
            poller.close();
        }
        routes.close();
    }

    /**
     * Switches to the files' routes if they have changed and they load. The old routes stop after their last request.
     */
    public synchronized void reload() {
        Optional<List<RouteFile>> before = Optional.of(loaded);
        fromFolder()
                .or(() -> before.filter(files -> !fragments.inForce().equals(loadedFragments))
                        .map(this::load))
                .ifPresent(fresh -> {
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

    /** A fragment that does not load is left out and reported, so that one bundle cannot hold up the other routes. */
    private RouteSet load(List<RouteFile> files) {
        List<Fragments.Fragment> wanted = fragments.inForce();
        List<String> problems = new ArrayList<>();
        RouteSet set;
        try {
            set = RouteSet.load(files, wanted);
        } catch (FileProblem problem) {
            RouteSet.load(files, List.of()).close();
            List<Fragments.Fragment> usable = new ArrayList<>();
            for (Fragments.Fragment next : wanted) {
                usable.add(next);
                try {
                    RouteSet.load(files, usable).close();
                } catch (FileProblem own) {
                    usable.remove(next);
                    problems.add(own.description() + "; the fragment " + next.name() + " is left out");
                }
            }
            set = RouteSet.load(files, usable);
        }
        loaded = files;
        loadedFragments = wanted;
        fragmentComplaints = problems;
        return set;
    }

    private Optional<RouteSet> fromFolder() {
        try {
            List<RouteFile> own = read(folder);
            List<RouteFile> files = own.isEmpty() ? shipped() : own;
            Optional<RouteSet> fresh = files.equals(loaded) ? Optional.empty() : Optional.of(load(files));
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
            return load(read(copies));
        } catch (FileProblem noUsableCopy) {
            LOG.warn("There is no last good copy of the routes, so the shipped ones are in force");
            return load(shipped());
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
            // The byte-order mark makes the copy read as UTF-8, whatever encoding the text itself declares.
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
        return classify(
                request, origin, addressed.map(ServiceIdentity::toString).orElse(""));
    }

    @Override
    public Verdict classify(SipRequest request, Origin origin, String service) {
        swap.readLock().lock();
        try {
            return routes.classify(request, origin, service);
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
        return Stream.of(complaints, fragmentComplaints, routes.complaints(), lastGood.complaints())
                .flatMap(List::stream)
                .toList();
    }
}
