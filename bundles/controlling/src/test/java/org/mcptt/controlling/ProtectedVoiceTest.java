package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** The relay cannot repack protected voice, so everyone in such a call has one format. */
class ProtectedVoiceTest extends Rig {
    private static final String OCTET_ALIGNED = "AMR-WB/16000\r\na=fmtp:99 octet-align=1";

    private Line join(String name, String from, String to) {
        Phone phone = user(name);
        return phone.call(phone.request("INVITE", Phone.PARTICIPATING)
                .withBody(Texts.multipart(
                        "application/sdp",
                        Texts.sdp(nextNumber(), phone.floorTerms).replace(from, to),
                        Texts.INFO,
                        Texts.info(Texts.call("chat", "yard")))));
    }

    @Test
    void aLegInAnotherFormatIsRefused() {
        site.group("yard", Site.setting("protect-media", true), Site.MEMBERS_MAY, "ann", "bob", "cat", "dan");
        user("ann").chat("yard");

        assertThat(join("bob", "AMR-WB/16000", OCTET_ALIGNED).outcome()).startsWith("488");
        assertThat(join("cat", "99\r\ni=speech\r\na=rtpmap:99", "98\r\ni=speech\r\na=rtpmap:98")
                        .outcome())
                .startsWith("488");
        assertThat(join("dan", "99\r\ni=speech", "98 99\r\ni=speech\r\na=rtpmap:98 AMR-WB/16000")
                        .opening
                        .body())
                .contains("RTP/AVP 99\r\n");
    }

    @Test
    void srtpNeedsAGroupWithAKey() {
        site.chat("yard", "ann");

        assertThat(join("ann", "RTP/AVP", "RTP/SAVP").outcome()).startsWith("488");
    }
}
