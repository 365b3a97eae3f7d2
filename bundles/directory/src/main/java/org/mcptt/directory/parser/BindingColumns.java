package org.mcptt.directory.parser;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.NearMiss;

/** The columns of bindings.csv. A row that does not fit them throws IllegalArgumentException. */
final class BindingColumns {
    static final List<String> TITLES = List.of("public-identity", "mcptt-id", "answer-mode");
    static final BindingColumns USUAL = new BindingColumns(TITLES);

    private static final String IDENTITY = "publicidentity";
    private static final String USER = "mcpttid";
    private static final String ANSWER_MODE = "answermode";

    private final List<String> titles;
    private final List<String> columns;

    private BindingColumns(List<String> titles) {
        this.titles = titles;
        columns = titles.stream().map(BindingColumns::letters).toList();
    }

    static BindingColumns of(List<String> titles, String source, int line) {
        BindingColumns header = new BindingColumns(titles);
        if (Collections.frequency(header.columns, IDENTITY) != 1
                || Collections.frequency(header.columns, USER) != 1
                || Collections.frequency(header.columns, ANSWER_MODE) > 1) {
            throw new FileProblem(
                    source,
                    line,
                    "the header must name the columns public-identity and mcptt-id once each, between commas, semicolons or tabs"
                            + titles.stream()
                                    .filter(title -> !USUAL.columns.contains(letters(title)))
                                    .map(title -> NearMiss.hint(title, TITLES))
                                    .reduce("", String::concat));
        }
        return header;
    }

    static boolean isHeader(String line) {
        String letters = letters(line);
        return !line.strip().startsWith("#") && letters.contains(IDENTITY) && letters.contains(USER);
    }

    private static String letters(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    }

    /** Returns a warning for each ignored column whose title or cells suggest that it was meant as the answer mode. */
    List<String> unknownColumnWarnings(List<List<String>> rows) {
        List<String> doubts = new ArrayList<>();
        for (int i = 0; i < columns.size() && !columns.contains(ANSWER_MODE); i++) {
            int index = i;
            String column = columns.get(i);
            if (column.contains("answer")
                    || column.equals("mode")
                    || !NearMiss.of(column, List.of(ANSWER_MODE)).isEmpty()
                    || rows.stream()
                            .anyMatch(cells -> index < cells.size()
                                    && AnswerMode.parse(cells.get(index)).isPresent())) {
                doubts.add("the column \"" + titles.get(i)
                        + "\" is unknown, and has no effect; did you mean answer-mode?");
            }
        }
        return doubts;
    }

    Binding binding(List<String> cells) {
        if (cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw new IllegalArgumentException("the row has more cells than there are columns");
        }
        String mode = cell(cells, ANSWER_MODE);
        AnswerMode answerMode = mode.isEmpty()
                ? AnswerMode.AUTO
                : AnswerMode.parse(mode)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "answer-mode must be auto or manual, not \"" + mode + '"'));
        return new Binding(
                new PublicIdentity(requiredUri(cells, IDENTITY, "public-identity")),
                new McpttId(requiredUri(cells, USER, "mcptt-id")),
                answerMode);
    }

    /** Reads a row's public identity, even if the rest of the row is invalid. */
    Optional<PublicIdentity> identity(List<String> cells) {
        return uri(cells, IDENTITY).map(PublicIdentity::new);
    }

    private String cell(List<String> cells, String column) {
        int index = columns.indexOf(column);
        return index >= 0 && index < cells.size() ? cells.get(index) : "";
    }

    private String requiredUri(List<String> cells, String column, String title) {
        return uri(cells, column)
                .orElseThrow(() -> new IllegalArgumentException(
                        title + " must be a SIP or tel URI such as sip:name@example.org, not \"" + cell(cells, column)
                                + '"'));
    }

    private Optional<String> uri(List<String> cells, String column) {
        String value = cell(cells, column).replaceFirst("^<(.*)>$", "$1");
        return SipUri.tryParseIdentity(value)
                .filter(uri -> !uri.user().isEmpty()
                        && !uri.user().toLowerCase(Locale.ROOT).contains("sip:"))
                .map(uri -> value);
    }
}
