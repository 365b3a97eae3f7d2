package org.mcptt.testkit;

import java.util.List;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** A request to the server, and its responses so far. */
public record Exchange(String transaction, SipRequest request, List<SipResponse> responses) {

    public boolean isAnswered() {
        return responses.stream().anyMatch(SipResponse::isFinal);
    }

    public SipResponse response() {
        return responses.stream()
                .filter(SipResponse::isFinal)
                .findFirst()
                .orElseThrow(() -> new AssertionError("no final response"));
    }

    public int status() {
        return response().status();
    }

    public String header(String name) {
        return response().headers().first(name).orElse("");
    }

    /** The status, and the text of the warning if there is one. */
    public String outcome() {
        return (status() + " " + header("Warning").replaceFirst("^399 mcptt\\.example\\.org \"(.*)\"$", "$1")).strip();
    }

    public String body() {
        return Texts.of(response());
    }
}
