package org.mcptt.directory.parser;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.toolkit.files.NearMiss;

/**
 * The bindings that were in force, and that no good row gives now. Each was either deleted or has become a bad row.
 * A bad row takes at most one, so that the others count as deleted.
 */
final class UnmatchedBindings {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s,;|\"'<>]+");
    private static final int MAX_COMPARED = 200;

    private final Map<PublicIdentity, Binding> byIdentity = new HashMap<>();
    private final Map<String, List<Binding>> byIdentityWord = new HashMap<>();
    private final Map<String, List<Binding>> byUserWord = new HashMap<>();

    UnmatchedBindings(Stream<Binding> bindings) {
        bindings.forEach(binding -> {
            byIdentity.put(binding.identity(), binding);
            byIdentityWord
                    .computeIfAbsent(word(binding.identity().uri()), word -> new ArrayList<>())
                    .add(binding);
            byUserWord
                    .computeIfAbsent(word(binding.user().uri()), word -> new ArrayList<>())
                    .add(binding);
        });
    }

    /** Removes a URI's scheme, because typing errors are often in that part. */
    private static String word(String uri) {
        return uri.toLowerCase(Locale.ROOT).replaceFirst("^[a-z]*:", "");
    }

    Optional<Binding> take(PublicIdentity identity) {
        return Optional.ofNullable(byIdentity.remove(identity));
    }

    Optional<Binding> takeByIdentityIn(String row) {
        return takeClosest(row, byIdentityWord);
    }

    Optional<Binding> takeByUserIn(String row) {
        return takeClosest(row, byUserWord);
    }

    private Optional<Binding> takeClosest(String row, Map<String, List<Binding>> index) {
        List<String> words =
                BETWEEN_WORDS.splitAsStream(row).map(UnmatchedBindings::word).toList();
        return words.stream()
                .flatMap(word -> index.getOrDefault(word, List.of()).stream())
                .filter(binding -> byIdentity.containsKey(binding.identity()))
                .min(Comparator.comparingInt(binding -> words.stream()
                        .filter(word -> word.length() <= MAX_COMPARED)
                        .mapToInt(word ->
                                NearMiss.distance(word, word(binding.identity().uri())))
                        .min()
                        .orElse(MAX_COMPARED)))
                .flatMap(binding -> take(binding.identity()));
    }
}
