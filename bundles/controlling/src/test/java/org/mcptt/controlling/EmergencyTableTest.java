package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Policy;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Texts;

/**
 * Every combination of authorisation, indications and state. The tables are written from TS 24.379 clauses 10.1.2.4.1.1
 * and 10.1.2.4.1.2, and the first row that matches gives the answer.
 */
@Execution(ExecutionMode.CONCURRENT)
class EmergencyTableTest extends EmergencyRig {
    /**
     * Emergency and alert indication; may call, alert and cancel; own alert stands. Then answer, emergency and alert
     * after.
     */
    private static final List<String> REINVITE = """
            true   true   no  yes .   .   | 403 129 | same true
            true   true   no  no  .   .   | 403 130 | same same
            true   .      no  .   .   .   | 403 131 | same same
            true   true   yes yes .   .   | 200     | true true
            true   true   yes no  .   .   | 200 132 | true same
            true   .      yes .   .   .   | 200     | true same
            false  false  .   .   no  yes | 403 134 | same false
            false  true   .   yes no  .   | 403 133 | same true
            false  .      .   .   no  .   | 403 133 | same same
            false  false  .   .   yes .   | 200     | false false
            false  true   .   yes yes .   | 200     | false true
            false  true   .   no  yes .   | 200 132 | false same
            false  absent .   .   yes .   | 200     | false same
            absent true   .   yes .   .   | 200     | same true
            absent true   .   no  .   .   | 200 132 | same same
            absent false  .   .   .   .   | 200     | same false
            absent .      .   .   .   .   | 200     | same same
            """.lines().toList();

    /** An initial INVITE cancels nothing, so there an indication of false is as good as none. */
    private static final List<String> INVITE = REINVITE.stream()
            .filter(row -> !row.startsWith("false") && !row.startsWith("absent false"))
            .map(row -> row.replaceFirst("^absent", "absent|false"))
            .toList();

    private static final List<String> INDICATIONS = List.of("true", "false", "absent");

    static Stream<Arguments> settings() {
        return Stream.of("yard", "fire")
                .flatMap(group -> Stream.of(true, false)
                        .flatMap(reinvite ->
                                IntStream.range(0, 32).mapToObj(bits -> Arguments.of(group, reinvite, bits))));
    }

    /**
     * The five bits withhold, in turn: the user's call, the group's call, the user's alert, the group's alert, the
     * user's cancel.
     */
    @ParameterizedTest
    @MethodSource("settings")
    void theAnswerAndTheStateAfterItAreThoseOfTheClauses(String group, boolean reinvite, int withheld) {
        for (int state = 0; state < 4; state++) {
            for (String emergency : INDICATIONS) {
                for (String alert : INDICATIONS) {
                    check(new Case(group, reinvite, withheld, (state & 1) != 0, (state & 2) != 0, emergency, alert));
                }
            }
        }
    }

    private record Case(
            String group,
            boolean reinvite,
            int withheld,
            boolean inEmergency,
            boolean alerted,
            String emergency,
            String alert) {

        String[] expected() {
            List<String> facts = List.of(
                    emergency,
                    alert,
                    word((withheld & 3) == 0),
                    word((withheld & 12) == 0),
                    word((withheld & 16) == 0),
                    word(alerted));
            return (reinvite ? REINVITE : INVITE)
                    .stream()
                            .map(row -> row.split(" +\\| +", -1))
                            .filter(row -> IntStream.range(0, facts.size())
                                    .allMatch(i -> facts.get(i).matches(row[0].split(" +", -1)[i].replace(".", ".*"))))
                            .findFirst()
                            .orElseThrow();
        }

        private static String word(boolean value) {
            return value ? "yes" : "no";
        }

        String indications() {
            return (emergency.equals("absent") ? "" : Texts.flag("emergency-ind", Boolean.parseBoolean(emergency)))
                    + (alert.equals("absent") ? "" : Texts.flag("alert-ind", Boolean.parseBoolean(alert)));
        }
    }

    /** The documents stay as the case has them, and a policy ranked above them grants all while the scene is set. */
    private final Policy stagehand = question -> Optional.of(Decision.allow("the test is setting its scene"));

    private boolean documentsWritten;

    private void writeDocuments(int withheld) {
        IntFunction<Boolean> lacks = bit -> (withheld & (1 << bit)) != 0;
        responder(
                "ann",
                lacks.apply(0) ? "allow-emergency-group-call" : "",
                lacks.apply(2) ? "allow-activate-emergency-alert" : "",
                lacks.apply(4) ? "allow-cancel-group-emergency" : "");
        groups(
                "",
                lacks.apply(1) ? "allow-MCPTT-emergency-call" : "",
                lacks.apply(3) ? "allow-MCPTT-emergency-alert" : "");
        documentsWritten = true;
    }

    private void check(Case given) {
        if (!documentsWritten) {
            writeDocuments(given.withheld());
        }
        engine.services.policies.add(stagehand, 10);
        Line other = call(bob, given.group(), given.inEmergency() ? EMERGENCY : "");
        Line own = call(ann, given.group(), "");
        if (!given.reinvite()) {
            own.hangUp();
        }
        if (given.alerted()) {
            message(ann, given.group(), ALERT);
        }
        engine.services.policies.remove(stagehand);

        Line calling = given.reinvite() ? own : call(ann, given.group(), given.indications());
        Exchange exchange = given.reinvite() ? reinvite(own, given.indications()) : calling.opening;

        String[] expected = given.expected();
        String[] after = expected[2].split(" ", -1);
        boolean emergency = after[0].equals("same") ? given.inEmergency() : Boolean.parseBoolean(after[0]);
        boolean alert = after[1].equals("same") ? given.alerted() : Boolean.parseBoolean(after[1]);
        assertThat(exchange.outcome().replaceAll(" [a-z].*| 123 .*", ""))
                .as("%s", given)
                .isEqualTo(expected[1]);
        assertThat(List.of(reading("groups_in_emergency") == 1, reading("emergency_alerts") == 1))
                .as("%s", given)
                .containsExactly(emergency, alert);
        if (exchange.status() == 403) {
            assertThat(gist(exchange.body()))
                    .as("%s", given)
                    .isEqualTo("emergency=" + emergency + " alert=" + alert + " imminentperil=false");
        }

        engine.services.policies.add(stagehand, 10);
        message(ann, given.group(), NO_EMERGENCY + NO_ALERT);
        engine.services.policies.remove(stagehand);
        Stream.of(exchange.status() == 200 ? calling : own, other).forEach(Line::hangUp);
        cat.invitations.forEach(Line::hangUp);
        cat.invitations.clear();
    }
}
