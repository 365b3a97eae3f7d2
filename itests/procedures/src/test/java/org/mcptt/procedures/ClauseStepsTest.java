package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;

/** Single steps of TS 24.379 that no call would fail for, and the warnings of its later releases. */
class ClauseStepsTest extends EmergencyRig {
    @Test
    void theAnswerToAReinviteSupportsTargetDialog() {
        assertThat(reinvite(ann.chat("yard"), EMERGENCY).response().headers().values("Supported"))
                .anyMatch(tag -> tag.contains("tdialog"));
    }

    @Test
    void aCalleesPrivacyReachesTheCallerIn180And200() {
        bob.ringing().with("Privacy", "id");
        Line call = ann.privately("bob");
        bob.invitation().invitation.reply(SipResponse.of(180).with("Privacy", "id"));
        bob.invitation().answer();

        assertThat(call.ack().opening.responses())
                .filteredOn(response -> response.headers().lists("Privacy", "id"))
                .extracting(SipResponse::status)
                .containsExactly(180, 200);
    }

    @Test
    void anEmergencyAndImminentPerilTogetherGet150() {
        assertThat(call(ann, "yard", EMERGENCY + Texts.flag("imminentperil-ind", true))
                        .outcome())
                .startsWith("403 150");
    }

    @Test
    void aGroupForPreconfigurationOnlyTakesNoCallAndNoAlert() {
        groups(Site.setting("preconfigured-group-use-only", true));

        assertThat(ann.chat("yard").outcome()).startsWith("403 167");
        assertThat(message(ann, "yard", ALERT).outcome()).startsWith("403 168");
    }

    @Test
    void aCalleeWithoutSettingsGets146IfTheOperatorAsksForThat() {
        site.unbind("bob");
        bob.register("good-bob", Phone.FOREVER);
        configure("call.require-answer-mode", "true");
        assertThat(ann.privately("bob").outcome()).startsWith("480 146");

        bob.signIn("bob");
        assertThat(ann.privately("bob").outcome()).isEqualTo("200");
    }

    @Test
    void aCalleesListOfCallersGives159() {
        site.profile(
                "bob",
                4,
                8,
                Site.actions(
                                "allow-private-call-participation=true",
                                "allow-to-receive-private-call-from-any-user=false")
                        + "<OnNetwork><anyExt><IncomingPrivateCallList><PrivateCallURI><uri-entry>" + Texts.id("cat")
                        + "</uri-entry></PrivateCallURI></IncomingPrivateCallList></anyExt></OnNetwork>");

        assertThat(ann.privately("bob").outcome()).startsWith("403 159");
        assertThat(cat.privately("bob").outcome()).isEqualTo("200");
    }

    @Test
    void oneSignInTooManyGets164() {
        site.profile(
                "dan",
                4,
                8,
                "<OnNetwork><anyExt><user-max-simultaneous-authorizations>1</user-max-simultaneous-authorizations></anyExt></OnNetwork>");

        assertThat(phone("dan").signIn("dan").status()).isEqualTo(200);
        assertThat(phone("pager").signIn("dan").outcome()).startsWith("486 164");
    }

    @Test
    void aReferMayComeInItsSessionsOwnDialog() {
        StandingLine session = new StandingLine(ann);
        Exchange refer = session.line.send(StandingLine.published(
                session.line.request("REFER").with("Refer-Sub", "false"), StandingLine.target("chat", "yard")));

        assertThat(refer.status()).isEqualTo(200);
        session.connected();
    }
}
