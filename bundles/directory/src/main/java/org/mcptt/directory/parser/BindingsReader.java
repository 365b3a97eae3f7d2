package org.mcptt.directory.parser;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.directory.parser.CsvRows.Row;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.TextFiles;

/**
 * Reads bindings.csv as people and spreadsheets save it. A bad row keeps its own last good version, and harms no other.
 */
public final class BindingsReader {
    private static final Pattern URI = Pattern.compile("(?i)sips?:|tel:");

    /** A bad row has an identity only if that can be read, and is not another row's. */
    private record BadRow(Row row, Optional<PublicIdentity> identity, String cause) {}

    private record GoodRow(Row row, Binding binding) {}

    private final String source;
    private final List<GoodRow> good = new ArrayList<>();
    private final List<BadRow> bad = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Map<PublicIdentity, Binding> bindings = new LinkedHashMap<>();

    private BindingsReader(String source) {
        this.source = source;
    }

    /** The bindings that were last in force are asked for only if a row is bad. */
    public static ParseResult<List<Binding>> read(
            byte[] content, String source, Supplier<Optional<List<Binding>>> lastGood) {
        List<String> lines = decode(content, source).lines().toList();
        BindingsReader reader = new BindingsReader(source);
        reader.readLines(lines);
        if (reader.bindEachIdentityOnce(Set.of()).isEmpty() && reader.bad.isEmpty()) {
            return new ParseResult<>(List.copyOf(reader.bindings.values()), List.of(), reader.warnings, content);
        }
        List<Binding> before = lastGood.get().orElse(List.of());
        reader.bad.addAll(reader.bindEachIdentityOnce(Set.copyOf(before)));
        List<String> errors = reader.keepLastGoodOfBadRows(before);
        return new ParseResult<>(List.copyOf(reader.bindings.values()), errors, reader.warnings, reader.asFile());
    }

    /**
     * Falls back to ISO 8859-1. That is safe because identities must be ASCII, so a wrong code page can only garble a
     * title or a note.
     */
    private static String decode(byte[] content, String source) {
        try {
            return TextFiles.decode(content, source);
        } catch (FileProblem legacyCodePage) {
            String text = new String(content, ISO_8859_1);
            if (text.indexOf(0) >= 0) {
                throw legacyCodePage;
            }
            return text;
        }
    }

    private static long urisIn(String line) {
        return line.strip().startsWith("#") ? 0 : URI.matcher(line).results().count();
    }

    private static char separatorOf(String line) {
        return (char)
                ",;\t|".chars().filter(c -> line.indexOf(c) >= 0).findFirst().orElse(',');
    }

    /** Whatever stands above the header is a title. A file may also have no header, and then starts with its rows. */
    private void readLines(List<String> lines) {
        if (lines.stream().allMatch(String::isBlank)) {
            throw new FileProblem(
                    source,
                    1,
                    "the file is empty, as a failed export leaves it; to bind nobody, keep the header or delete the file");
        }
        int header = IntStream.range(0, lines.size())
                .filter(i -> BindingColumns.isHeader(lines.get(i)))
                .findFirst()
                .orElse(-1);
        String sample = header >= 0
                ? lines.get(header)
                : lines.stream().filter(line -> urisIn(line) > 0).findFirst().orElse("");
        for (int i = 0; i < header; i++) {
            if (urisIn(lines.get(i)) > 0) {
                bad.add(new BadRow(
                        new Row(i + 1, lines.get(i), Optional.empty()),
                        Optional.empty(),
                        "this row stands above the header on line " + (header + 1)));
            }
        }
        readRows(new CsvRows(separatorOf(sample), line -> urisIn(line) > 1).split(lines, Math.max(0, header)));
    }

    private void readRows(List<Row> rows) {
        BindingColumns columns = BindingColumns.USUAL;
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            // A first row with no address is a misspelt header, and the columns below it could be in any order.
            boolean firstWithNoAddress =
                    i == 0 && urisIn(row.text()) == 0 && !row.text().contains("@");
            if (firstWithNoAddress || BindingColumns.isHeader(row.text())) {
                columns = BindingColumns.of(row.cells().orElse(List.of()), source, row.line());
                columns.unknownColumnWarnings(rows.stream()
                                .skip(i + 1L)
                                .flatMap(below -> below.cells().stream())
                                .toList())
                        .forEach(doubt -> warnings.add(new FileProblem(source, row.line(), doubt).description()));
            } else {
                readRow(row, columns);
            }
        }
    }

    private void readRow(Row row, BindingColumns columns) {
        try {
            good.add(new GoodRow(
                    row,
                    columns.binding(row.cells()
                            .orElseThrow(() -> new IllegalArgumentException(
                                    "a quotation mark is not closed, or is followed by more text")))));
        } catch (IllegalArgumentException wrong) {
            bad.add(new BadRow(row, row.cells().flatMap(columns::identity), String.valueOf(wrong.getMessage())));
        }
    }

    /**
     * If several rows bind one identity, the row that was in force before wins, or else the first. Returns the rows
     * that lost.
     */
    private List<BadRow> bindEachIdentityOnce(Set<Binding> inForce) {
        bindings.clear();
        good.stream()
                .map(GoodRow::binding)
                .forEach(binding -> bindings.merge(
                        binding.identity(), binding, (first, later) -> inForce.contains(later) ? later : first));
        List<BadRow> losers = new ArrayList<>();
        for (GoodRow each : good) {
            Binding holder = bindings.getOrDefault(each.binding().identity(), each.binding());
            if (!holder.equals(each.binding())) {
                losers.add(new BadRow(
                        each.row(),
                        Optional.empty(),
                        holder.identity() + " is bound already, to " + holder.user() + " (" + holder.answerMode()
                                + ')'));
            }
        }
        return losers;
    }

    /**
     * Restores each bad row's last good binding, found by its identity or else by its user. Returns an error for each
     * bad row.
     */
    private List<String> keepLastGoodOfBadRows(List<Binding> before) {
        UnmatchedBindings unmatched =
                new UnmatchedBindings(before.stream().filter(binding -> !bindings.containsKey(binding.identity())));
        Map<BadRow, Binding> kept = new HashMap<>();
        for (BadRow each : bad) {
            each.identity()
                    .flatMap(unmatched::take)
                    .or(() -> unmatched.takeByIdentityIn(each.row().text()))
                    .ifPresent(binding -> kept.put(each, binding));
        }
        bad.sort(Comparator.comparingInt(each -> each.row().line()));
        List<String> errors = new ArrayList<>();
        for (BadRow each : bad) {
            Optional<Binding> own = Optional.ofNullable(kept.get(each))
                    .or(() -> each.identity().isEmpty()
                            ? unmatched.takeByUserIn(each.row().text())
                            : Optional.empty());
            own.ifPresent(binding -> bindings.put(binding.identity(), binding));
            errors.add(new FileProblem(source, each.row().line(), each.cause()).description()
                    + own.map(binding -> "; its last good version stays in force: " + binding.identity() + " is "
                                    + binding.user())
                            .orElse("; the row is left out"));
        }
        return errors;
    }

    private byte[] asFile() {
        return Stream.concat(
                        Stream.of(String.join(",", BindingColumns.TITLES)),
                        bindings.values().stream()
                                .map(row -> CSVFormat.DEFAULT.format(row.identity(), row.user(), row.answerMode())))
                .collect(Collectors.joining("\n", "", "\n"))
                .getBytes(UTF_8);
    }
}
