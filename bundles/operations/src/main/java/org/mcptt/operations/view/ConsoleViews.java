package org.mcptt.operations.view;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.operations.ConsoleView;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.sip.Syntax;
import org.mcptt.operations.records.Row;
import org.mcptt.operations.source.Sources;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The views that bundles have registered on this server. Of several with one name, the earliest is shown. */
public final class ConsoleViews {
    private static final Logger LOG = LoggerFactory.getLogger(ConsoleViews.class);
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]{0,63}");
    private static final Comparator<Object> CELL_ORDER = Comparator.comparingDouble(
                    (Object cell) -> cell instanceof Number number ? number.doubleValue() : Double.POSITIVE_INFINITY)
            .thenComparing(String::valueOf);

    /** Compares rows cell by cell from the left. Numbers are compared by their value, and come before text. */
    public static final Comparator<Map<String, Object>> ROW_ORDER = (one, other) ->
            Arrays.compare(one.values().toArray(), other.values().toArray(), CELL_ORDER);

    private record Heading(String name, String title) {}

    private record Registered(ConsoleView view, String name, String title, ViewRunner<List<Row>> reader) {}

    private record Rejected(ConsoleView view, String complaint) {}

    private final Switchboard switchboard;
    private final List<Registered> registered = new CopyOnWriteArrayList<>();
    private final List<Rejected> rejected = new CopyOnWriteArrayList<>();

    public ConsoleViews(Switchboard switchboard) {
        this.switchboard = switchboard;
    }

    /** A view that cannot be shown is logged, and is among the complaints for as long as that is so. */
    public void add(ConsoleView view) {
        List<String> before = complaints();
        try {
            Heading heading = Sources.await(new ViewRunner<>(describe(view), () -> headingOf(view)).run());
            if (!NAME.matcher(heading.name()).matches()) {
                throw new IllegalStateException(
                        describe(view) + " has the name \"" + Syntax.printable(heading.name())
                                + "\", which is not a lower-case letter followed by up to 63 lower-case letters, digits and hyphens");
            }
            registered.add(new Registered(
                    view,
                    heading.name(),
                    heading.title(),
                    new ViewRunner<>("the view " + heading.name(), () -> rowsOf(view))));
        } catch (IllegalStateException unusable) {
            rejected.add(new Rejected(view, unusable.getMessage() + ", so it is not shown"));
        }
        complaints().stream().filter(line -> !before.contains(line)).forEach(line -> LOG.warn("{}", line));
    }

    @SuppressWarnings("ReferenceEquality") // Two services may be equal, and still come and go separately.
    public void remove(ConsoleView view) {
        registered.removeIf(each -> each.view() == view);
        rejected.removeIf(each -> each.view() == view);
    }

    private static String describe(ConsoleView view) {
        return "the console view " + view.getClass().getName();
    }

    private static Heading headingOf(ConsoleView view) {
        String name = requireNonNullElse(view.name(), "");
        String title = requireNonNullElse(view.title(), "");
        return new Heading(name, title.isBlank() ? name : title);
    }

    /** Copies the rows as plain values, so that none of the view's own code runs after its time limit. */
    private List<Row> rowsOf(ConsoleView view) {
        List<Row> rows = new ArrayList<>();
        for (Map<String, Object> given : view.rows(switchboard, Instant.now())) {
            Row row = new Row();
            given.forEach((column, value) -> {
                if (column.isBlank()) {
                    throw new IllegalArgumentException("a column has no name");
                }
                row.with(column, value);
            });
            rows.add(row);
        }
        rows.sort(Comparator.comparing(Row::cells, ROW_ORDER));
        return rows;
    }

    private Optional<Registered> named(String name) {
        return registered.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    @SuppressWarnings("ReferenceEquality") // Comparing the records would call the views' own equals.
    private boolean isShown(Registered view) {
        return named(view.name()).filter(first -> first != view).isEmpty();
    }

    /** The name and title of each view. */
    public ControlRoom.Table list() {
        return new TableQuery("", Integer.MAX_VALUE)
                .of(registered.stream()
                        .filter(this::isShown)
                        .sorted(Comparator.comparing(Registered::name))
                        .map(each -> new Row().with("name", each.name()).with("title", each.title())));
    }

    /** It does not block. The stage fails with an {@link IllegalArgumentException} only if there is no such view. */
    public CompletionStage<ControlRoom.Table> read(String name, String search, int limit) {
        return named(name)
                .map(view -> view.reader().run().thenApply(rows -> new TableQuery(search, limit).of(rows.stream())))
                .orElseGet(() -> CompletableFuture.failedFuture(unknown(name)));
    }

    public static IllegalArgumentException unknown(String name) {
        return new IllegalArgumentException("there is no view named \"" + Syntax.printable(name) + '"');
    }

    /** Says why each view that is not shown is left out. */
    public List<String> complaints() {
        return Stream.concat(
                        rejected.stream().map(Rejected::complaint),
                        registered.stream()
                                .filter(each -> !isShown(each))
                                .map(each -> describe(each.view()) + " is not shown, because another view has the name "
                                        + each.name()))
                .toList();
    }
}
