package org.mcptt.toolkit.files;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the name that a misspelt one was probably meant to be. */
public final class NearMiss {
    private static final int LETTERS_FOR_ONE_SLIP = 4;
    private static final int LETTERS_FOR_TWO_SLIPS = 9;
    private static final int WORDS_TO_SPARE_ONE = 3;

    private NearMiss() {}

    /** The closest name that differs by case, punctuation or a slip or two, or else those that have one word more. */
    public static List<String> of(String given, Collection<String> names) {
        String letters = letters(given);
        return names.stream()
                .filter(name -> isSlip(letters, letters(name)))
                .min(Comparator.comparingInt(name -> distance(letters, letters(name))))
                .map(List::of)
                .orElseGet(() -> names.stream()
                        .filter(name -> lacksOneWord(letters, name))
                        .toList());
    }

    /** The end of a complaint that offers the likely names, or nothing. */
    public static String hint(String given, Collection<String> names) {
        List<String> likely = of(given, names);
        return likely.isEmpty() ? "" : "; did you mean " + String.join(" or ", likely) + '?';
    }

    public static Optional<String> inAnyCase(String given, Collection<String> names) {
        return names.contains(given)
                ? Optional.of(given)
                : names.stream().filter(given::equalsIgnoreCase).findFirst();
    }

    private static boolean isSlip(String letters, String wanted) {
        int slips = wanted.length() >= LETTERS_FOR_TWO_SLIPS ? 2 : wanted.length() >= LETTERS_FOR_ONE_SLIP ? 1 : 0;
        return Math.abs(letters.length() - wanted.length()) <= slips && distance(letters, wanted) <= slips;
    }

    private static boolean lacksOneWord(String letters, String name) {
        List<String> words =
                Stream.of(name.split("[-.]", -1)).map(NearMiss::letters).toList();
        return words.size() >= WORDS_TO_SPARE_ONE
                && IntStream.range(0, words.size())
                        .mapToObj(left -> String.join("", words.subList(0, left))
                                + String.join("", words.subList(left + 1, words.size())))
                        .anyMatch(letters::equals);
    }

    private static String letters(String name) {
        StringBuilder letters = new StringBuilder();
        name.toLowerCase(Locale.ROOT)
                .codePoints()
                .filter(Character::isLetterOrDigit)
                .forEach(letters::appendCodePoint);
        return letters.toString();
    }

    /** How many characters must be added, dropped, changed or swapped with a neighbour. */
    public static int distance(String from, String to) {
        int[] twoAbove = new int[0];
        int[] above = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int[] row = new int[to.length() + 1];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int changed = above[j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                row[j] = Math.min(changed, Math.min(above[j], row[j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
                }
            }
            twoAbove = above;
            above = row;
        }
        return above[to.length()];
    }
}
