package org.mcptt.directory.parser;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits CSV one row at a time, so that a stray quotation mark spoils only its own row. */
final class CsvRows {
    private static final int MAX_LINES_OF_A_ROW = 100;

    /** One row of the file. Its cells are absent if it could not be split. */
    record Row(int line, String text, Optional<List<String>> cells) {}

    private final CSVFormat format;
    private final Pattern separator;
    private final Predicate<String> startsRow;

    /** A quoted cell may run over several lines, but never into a line that looks like a row of its own. */
    CsvRows(char separator, Predicate<String> startsRow) {
        this.separator = Pattern.compile(Pattern.quote(String.valueOf(separator)));
        this.startsRow = startsRow;
        format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(separator != '\t')
                .get();
    }

    /** Comments and rows with nothing in them are left out. */
    List<Row> split(List<String> lines, int from) {
        List<Row> rows = new ArrayList<>();
        int next = from;
        while (next < lines.size()) {
            int first = next++;
            if (lines.get(first).strip().startsWith("#")) {
                continue;
            }
            Optional<List<String>> cells = cells(lines.get(first));
            int limit = Math.min(lines.size(), first + MAX_LINES_OF_A_ROW);
            for (int last = next; cells.isEmpty() && last < limit && !startsRow.test(lines.get(last)); last++) {
                cells = cells(String.join("\n", lines.subList(first, last + 1)));
                next = cells.isPresent() ? last + 1 : next;
            }
            if (cells.filter(all -> all.stream().allMatch(String::isEmpty)).isEmpty()) {
                rows.add(new Row(first + 1, lines.get(first), cells));
            }
        }
        return rows;
    }

    private Optional<List<String>> cells(String text) {
        // A parser for each of 100,000 rows would be slow, and most rows have no quotation mark.
        if (text.indexOf('"') < 0) {
            return Optional.of(
                    Stream.of(separator.split(text, -1)).map(XmlNode::trimmed).toList());
        }
        try (CSVParser parser = CSVParser.parse(text, format)) {
            List<CSVRecord> records = parser.getRecords();
            return records.size() == 1
                    ? Optional.of(records.get(0).stream().map(XmlNode::trimmed).toList())
                    : Optional.empty();
        } catch (IOException | UncheckedIOException malformed) {
            return Optional.empty();
        }
    }
}
