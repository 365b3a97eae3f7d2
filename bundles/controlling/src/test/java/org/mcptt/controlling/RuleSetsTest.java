package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.testkit.Rig;

/** Who may join, by the rule sets of RFC 4745. */
class RuleSetsTest extends Rig {
    private static String rule(String conditions, boolean join) {
        return "<cp:rule id=\"r\"><cp:conditions>" + conditions + "</cp:conditions><cp:actions><join-handling>" + join
                + "</join-handling></cp:actions></cp:rule>";
    }

    static Stream<Arguments> rules() {
        String ann = "<cp:identity><cp:one id=\"sip:ann@MCPTT.example.org\"/></cp:identity>";
        String many = "<cp:identity><cp:many %s>%s</cp:many></cp:identity>";
        return Stream.of(
                Arguments.of("", "ann bob"),
                Arguments.of(rule("<is-list-member/>", false), ""),
                Arguments.of(rule("", true), "ann bob"),
                Arguments.of(rule("<is-list-member/>", true), "ann bob"),
                Arguments.of(rule(ann, true), "ann"),
                Arguments.of(rule(ann + "<is-list-member/>", true), "ann"),
                Arguments.of(rule(ann + "<cp:sphere value=\"work\"/>", true), ""),
                Arguments.of(rule("<is-list-member/>", false) + rule(ann, true), "ann"),
                Arguments.of(rule("<is-list-member/>", true) + rule(ann, false), "ann bob"),
                Arguments.of(rule(ann, false) + rule("<other-identity/>", true), "bob"),
                Arguments.of(rule("<cp:identity/>", true), ""),
                Arguments.of(
                        rule(
                                many.formatted(
                                        "domain=\"Mcptt.Example.Org\"",
                                        "<cp:except id=\"sip:ann@mcptt.example.org\"/>"),
                                true),
                        "bob"),
                Arguments.of(rule(many.formatted("domain=\"other.example\"", ""), true), ""),
                Arguments.of(rule(many.formatted("", "<cp:except domain=\"mcptt.example.org\"/>"), true), ""));
    }

    @ParameterizedTest
    @MethodSource("rules")
    void conditionsMustAllHoldAndAnyRuleThatAllowsIsEnough(String rules, String admitted) {
        site.group("yard", "", rules, "ann", "bob");

        assertThat(Stream.of("ann", "bob", "outsider")
                        .filter(name -> user(name).chat("yard").opening.status() == 200)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(admitted);
    }
}
