package org.mcptt.toolkit.emergency;

import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipResponse;

/** The INFO request that says which part of an accepted request was refused (TS 24.379 clause 6.3.3.1.18, RFC 6086). */
public final class InfoPackage {
    public static final String NAME = "g.3gpp.mcptt-info";
    public static final Headers FIELDS =
            Headers.NONE.with("Info-Package", NAME).with("Content-Disposition", "Info-Package");

    private InfoPackage() {}

    /** The dialog layer holds it back until the 200 before it has been acknowledged. */
    public static void send(LegId leg, McpttInfo indications, Step step) {
        step.send(leg, "INFO", FIELDS, Body.of(indications), Optional.empty());
    }

    /** Nothing goes from a radio to a function in this way. */
    public static Refusal notTaken() {
        return new Refusal(SipResponse.of(469).with("Recv-Info", ""), "no info package is taken from a radio");
    }
}
