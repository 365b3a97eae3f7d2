package org.mcptt.participating;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Presence;
import org.mcptt.api.id.ClientId;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Texts;

/**
 * What the participating function sends to a group's owner, and makes of its answers (TS 24.379 clauses 9.2.2.2.6 and
 * 6.3.2.1.3).
 */
class TowardsTheOwnerTest extends Rig {
    private final ScriptedOwner owner = new ScriptedOwner();
    private Phone ann;

    @BeforeEach
    void fleet() {
        install(owner);
        site.prearranged("fire", "", "ann");
        ann = subscriber("ann");
        ann.signIn("ann");
    }

    private List<Set<ClientId>> published() {
        return owner.requests.stream()
                .map(request -> request.body().required(Presence.class, "PIDF").clients())
                .toList();
    }

    @Test
    void eachPublicationListsAllOfTheUsersClientsThatWantTheGroup() {
        Phone console = phone("console");
        console.signIn("ann");
        ClientId radio = new ClientId(ann.clientId());
        ClientId desk = new ClientId(console.clientId());

        ann.affiliate("fire");
        send(console.affiliation("ann", "fire"));
        ann.affiliate();

        assertThat(published()).containsExactly(Set.of(radio), Set.of(radio, desk), Set.of(desk));
    }

    @Test
    void anOwnerThatRefusesIsNotAskedAgain() {
        owner.status = 403;
        ann.affiliate("fire");
        seconds(60);

        assertThat(owner.requests).hasSize(1);
        assertThat(ann.status()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {408, 500, 504})
    void anOwnerInTroubleIsAskedAgainAfterAPause(int status) {
        owner.status = status;
        ann.affiliate("fire");
        seconds(4.9);
        assertThat(owner.requests).hasSize(1);
        assertThat(ann.status()).isEqualTo("fire affiliating");

        owner.status = 200;
        seconds(0.2);
        assertThat(ann.status()).isEqualTo("fire affiliated");
    }

    @Test
    void theOwnerIsToldWhoCallsWhateverTheRadioClaims() {
        owner.status = 486;
        Line call = ann.call(ann.invite(
                Phone.PARTICIPATING, Texts.call("prearranged", "fire") + Texts.uri("mcptt-calling-user-id", "chief")));

        assertThat(McpttInfo.of(owner.requests.get(0)).callingUser().uri()).isEqualTo(Texts.id("ann"));
        assertThat(call.opening.status()).isEqualTo(486);
    }

    /** RFC 3261 clause 16.7: a 503 would tell the radio that this server is unavailable. */
    @Test
    void theOwners503ReachesTheRadioAs500() {
        owner.status = 503;

        assertThat(ann.prearranged("fire").opening.status()).isEqualTo(500);
    }
}
