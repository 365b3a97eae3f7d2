package org.mcptt.router;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The text of one route file. */
record RouteFile(String name, String text) {
    boolean isXml() {
        return name.toLowerCase(Locale.ROOT).endsWith(".xml");
    }

    /** The number of the first line that contains the given text, or 0. */
    int lineWith(String piece) {
        List<String> lines = text.lines().toList();
        return IntStream.range(0, lines.size())
                        .filter(i -> lines.get(i).contains(piece))
                        .findFirst()
                        .orElse(-1)
                + 1;
    }
}
