package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Texts;
import org.mcptt.toolkit.settings.PartnerFiles;

/** What an S-CSCF expects of an application server. */
class ImsCoreTest extends Rig {
    private static final String DIALOG_MARK = "<sip:iscmark@192.0.2.8:6060;lr;s=1;h=1;d=0;a=7369>";
    private static final String VECTOR = "icid-value=AyretyU0dm+6;icid-generated-at=192.0.2.7;orig-ioi=home1.net";

    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann", "bob");
        site.prearranged("fire", "", "ann", "bob");
        ann = user("ann", "fire");
        bob = user("bob", "fire");
    }

    @Test
    void aRequestThatGoesOnCarriesTheDialogMarkAndTheChargingIdentifier(@TempDir Path folder) throws IOException {
        Files.writeString(
                folder.resolve("mcptt.partner-aid.cfg"), "domain = aid.example.net\naddress = sip:192.0.2.30");
        usePartners(new PartnerFiles(folder, Optional.empty())
                .load("mcptt.example.org")
                .partners());
        Phone partner = phone("controlling").ringing();
        ann.with("Route", "<sip:mcptt.example.org:5060;lr>, " + DIALOG_MARK)
                .with("P-Charging-Vector", VECTOR)
                .with("P-Charging-Function-Addresses", "ccf=192.0.2.5");
        ann.chat("sip:aid@aid.example.net");
        Delivery onward = partner.invitation().invitation;
        assertThat(onward.header("Route")).isEqualTo(DIALOG_MARK + ", <sip:192.0.2.30;lr>");
        assertThat(onward.header("P-Charging-Vector"))
                .isEqualTo("icid-value=\"AyretyU0dm+6\";orig-ioi=mcptt.example.org");
        assertThat(onward.header("P-Charging-Function-Addresses")).isEqualTo("ccf=192.0.2.5");
        onward.reply(SipResponse.of(486));
        usePartners(List.of());
    }

    @Test
    void anInvitationIsNoPartOfTheCallersFilterChain() {
        configure("isc.ioi", "as.example.org");
        ann.with("Route", "<sip:mcptt.example.org;lr>, " + DIALOG_MARK).prearranged("fire");
        assertThat(bob.invitation().invitation.header("Route")).isEqualTo("<sip:192.0.2.9;lr>");
        assertThat(bob.invitation().invitation.header("P-Charging-Vector"))
                .matches("icid-value=\"\\w+\";orig-ioi=as.example.org");
    }

    @Test
    void everyResponseReturnsTheVectorAndAnAcceptanceTheRouteSet() {
        ann.with("P-Charging-Vector", VECTOR)
                .with("Record-Route", "<sip:scscf.example.org;lr>, <sip:pcscf.example.org;lr>");
        Line call = ann.chat("yard");
        assertThat(List.of(
                        call.opening,
                        ann.chat("nowhere").opening,
                        phone("zed").with("P-Charging-Vector", VECTOR).chat("yard").opening))
                .extracting(exchange -> exchange.header("P-Charging-Vector"))
                .containsOnly("icid-value=\"AyretyU0dm+6\";orig-ioi=\"home1.net\";term-ioi=mcptt.example.org");
        assertThat(call.opening.header("Record-Route"))
                .isEqualTo("<sip:scscf.example.org;lr>, <sip:pcscf.example.org;lr>");
        site.chat("yard", "bob");
        assertThat(call.last("BYE").header("Route"))
                .isEqualTo("<sip:scscf.example.org;lr>, <sip:pcscf.example.org;lr>");
    }

    @ParameterizedTest
    @CsvSource({
        "true, ;sescase=orig;regstate=reg, 200",
        "true, '', 200",
        "true, ;sescase=term, 404",
        "false, ;sescase=orig, 404"
    })
    void theServedUserIsWhomAnOriginatingRequestIsFor(String believed, String sessionCase, int status) {
        configure("isc.served-user", believed);
        assertThat(phone("alias")
                        .with("P-Served-User", "<sip:ann@ims.example.org>" + sessionCase)
                        .chat("yard")
                        .opening
                        .status())
                .isEqualTo(status);
    }

    @Test
    void aServerFailureCanBeKeptFromTheFiltersDefaultHandling() {
        Phone cat = subscriber("cat");
        store.full = true;
        assertThat(cat.register("good-cat", 600).outcome()).isEqualTo("500 the store cannot be written");
        configure("isc.failure-status", "480");
        Exchange refused = cat.register("good-cat", 600);
        assertThat(refused.outcome() + ", " + refused.header("Retry-After"))
                .isEqualTo("480 the store cannot be written, 5");
        store.full = false;
    }

    @Test
    void aRegisterWithOnlyServiceInformationIsFollowedByAPublishedToken() {
        Phone cat = subscriber("cat");
        assertThat(send(cat.thirdPartyRegister(600)
                                .with("Event", "registration")
                                .withBody(Texts.body(
                                        "application/3gpp-ims+xml",
                                        "<ims-3gpp version=\"1\"><service-info>x</service-info></ims-3gpp>")))
                        .status())
                .isEqualTo(200);
        assertThat(cat.signIn("cat").status()).isEqualTo(200);
        site.chat("yard", "cat");
        assertThat(cat.chat("yard").outcome()).isEqualTo("200");
        assertThat(send(cat.thirdPartyRegister(0)).status()).isEqualTo(200);
        assertThat(cat.chat("yard").outcome()).startsWith("404 141");
        cat.register("", 0);
    }
}
