package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.sip.Headers;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Texts;

/** A bundle adds a kind of call, or replaces a standard one. Neither can keep an emergency from anyone. */
class CallTypesTest extends EmergencyRig {
    private static final McpttId BOB = new McpttId(Texts.id("bob"));

    /** Only Ann may start it, only Bob is invited, nobody may join, and it ends when Bob has left. */
    private static class Briefing implements CallType {
        @Override
        public String name() {
            return "briefing";
        }

        @Override
        public boolean claims(CallAttempt attempt, ProcedureContext context) {
            return attempt.invite().headers().only("Privacy").all().isEmpty();
        }

        @Override
        public void checkStart(CallAttempt attempt, ProcedureContext context) {
            if (!attempt.caller().uri().equals(Texts.id("ann"))) {
                throw new Refusal(403, "only ann briefs");
            }
        }

        @Override
        public void checkJoin(CallAttempt attempt, ProcedureContext context) {
            throw new Refusal(403, "the briefing is closed");
        }

        @Override
        public Optional<Set<McpttId>> invitees(CallAttempt attempt, ProcedureContext context) {
            return Optional.of(Set.of(BOB, attempt.caller(), new McpttId(Texts.id("stranger"))));
        }

        @Override
        public boolean isOver(CallStatus call) {
            return !call.parties().contains(BOB);
        }
    }

    /** It has the given name, and fails at everything else. */
    private static CallType broken(String name) {
        return (CallType) Proxy.newProxyInstance(
                CallType.class.getClassLoader(),
                new Class<?>[] {CallType.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "name" -> name;
                    case "hashCode" -> name.hashCode();
                    case "equals" -> proxy == arguments[0];
                    default -> throw new IllegalStateException("a deliberate fault");
                });
    }

    private void replaceWith(CallType type) {
        engines().forEach(each -> each.whiteboard.add(type, Map.of("service.ranking", 1)));
    }

    private List<Integer> invitations() {
        return Stream.of(ann, bob, cat).map(phone -> phone.invitations.size()).toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"yard", "fire"})
    void anAddedTypeSaysWhoStartsWhoIsInvitedWhoJoinsAndWhenItEnds(String group) {
        install(new Briefing());
        assertThat(call(cat, group, "").outcome()).isEqualTo("403 only ann briefs");

        Line briefing = call(ann, group, "");
        assertThat(briefing.outcome()).isEqualTo("200");
        assertThat(invitations()).containsExactly(0, 1, 0);
        assertThat(call(cat, group, "").outcome()).isEqualTo("403 the briefing is closed");
        assertThat(responder("dan").invitations).as("late entry").isEmpty();

        bob.hangUpAll();
        assertThat(briefing.wasHungUp()).isTrue();
    }

    @Test
    void aRequestThatItDoesNotClaimGetsTheStandardType() {
        install(new Briefing());
        cat.extraHeaders = Headers.NONE.with("Privacy", "id");

        assertThat(call(cat, "fire", "").outcome()).isEqualTo("200");
        assertThat(invitations()).containsExactly(1, 1, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yard", "fire"})
    void anEmergencyOpensItsCallToEveryone(String group) {
        install(new Briefing());
        Line briefing = call(ann, group, "");

        assertThat(reinvite(briefing, EMERGENCY).status()).isEqualTo(200);
        assertThat(invitations()).containsExactly(0, 1, 1);
        bob.hangUpAll();
        assertThat(briefing.wasHungUp()).isFalse();
    }

    @Test
    void itsCallGoesOnWithoutItsBundleAndStaysClosed() {
        CallType type = new Briefing();
        install(type);
        Line briefing = call(ann, "fire", "");
        uninstall(type);

        assertThat(call(cat, "fire", "").outcome()).isEqualTo("500 the type of this call is not installed");
        assertThat(briefing.wasHungUp()).isFalse();
        assertThat(call(cat, "fire", EMERGENCY).opening.status()).isEqualTo(200);
    }

    @Test
    void aStandardTypeIsReplacedByOneOfItsNameThatRanksHigher() {
        replaceWith(new Briefing() {
            @Override
            public String name() {
                return PREARRANGED;
            }
        });

        assertThat(call(cat, "fire", "").outcome()).isEqualTo("403 only ann briefs");
        assertThat(call(cat, "yard", "").outcome()).isEqualTo("200");
    }

    @Test
    void aBrokenAddedTypeIsReportedAndPassedOver() {
        install(broken("briefing"));

        assertThat(call(ann, "fire", "").outcome()).isEqualTo("200");
        assertThat(engines().flatMap(each -> each.complaints().stream()))
                .singleElement()
                .asString()
                .contains("the call type", "claims");
    }

    @ParameterizedTest
    @ValueSource(strings = {"yard", "fire"})
    void aBrokenReplacementStopsNoEmergency(String group) {
        replaceWith(broken(typeOf(group)));

        assertThat(call(ann, group, "").outcome()).isEqualTo("500 the call type " + typeOf(group) + " has failed");
        assertThat(call(ann, group, EMERGENCY).outcome()).isEqualTo("200");
        assertThat(invitations()).containsExactly(0, 1, 1);
    }

    @Test
    void aTypeCanKnowItsRequestsByAnExtensionElement() {
        install(new Briefing() {
            @Override
            public boolean claims(CallAttempt attempt, ProcedureContext context) {
                return McpttInfo.of(attempt.invite()).extensions().stream()
                        .anyMatch(element -> element.contains("briefing-ind"));
            }
        });

        assertThat(call(cat, "fire", "<anyExt><briefing-ind>true</briefing-ind></anyExt>")
                        .outcome())
                .isEqualTo("403 only ann briefs");
        assertThat(call(cat, "fire", "").outcome()).isEqualTo("200");
    }

    @Test
    void aTypeWithoutANameIsLeftOut() {
        install(new Briefing() {
            @Override
            public String name() {
                return null;
            }
        });

        assertThat(call(cat, "fire", "").outcome()).isEqualTo("200");
        assertThat(engines().flatMap(each -> each.complaints().stream()))
                .isNotEmpty()
                .allMatch(text -> text.endsWith("cannot be used: it has no name"));
    }

    @Test
    void anAlertIsAnsweredBeforeAnyTypeIsAsked() {
        List<Integer> toldWhenAsked = new ArrayList<>();
        install(new Briefing() {
            @Override
            public boolean isOver(CallStatus call) {
                toldWhenAsked.add(bob.messages.size());
                return false;
            }
        });
        call(ann, "fire", "");
        toldWhenAsked.clear();

        assertThat(message(cat, "fire", ALERT).status()).isEqualTo(200);
        assertThat(toldWhenAsked).isNotEmpty().doesNotContain(0);
    }
}
