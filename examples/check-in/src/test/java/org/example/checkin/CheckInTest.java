package org.example.checkin;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;

class CheckInTest extends Rig {
    @Test
    void aUserWhoStopsCheckingInIsRemindedEvenAfterARestart() {
        install(new CheckIn());
        Phone ann = user("ann");

        Exchange checkIn = send(ann.request("MESSAGE", SipUri.parse("sip:check-in@mcptt.example.org")));
        assertThat(checkIn.status()).isEqualTo(200);

        crashAndRestartAfter(100);
        seconds(499);
        assertThat(ann.messages).isEmpty();
        seconds(2);
        assertThat(ann.messages).extracting(Delivery::body).containsExactly("Please check in.");
    }
}
