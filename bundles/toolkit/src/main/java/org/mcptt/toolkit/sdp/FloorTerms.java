package org.mcptt.toolkit.sdp;

import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.Syntax;

/** The parameters of {@code a=fmtp:MCPTT} (TS 24.380 clause 12.1.2). */
public record FloorTerms(
        boolean queueing, Optional<Integer> priority, boolean granted, boolean implicitRequest, Optional<Long> ssrc) {

    public static final FloorTerms NONE = new FloorTerms(false, Optional.empty(), false, false, Optional.empty());

    private static final Pattern EQUALS = Pattern.compile("\\s*=\\s*");
    private static final Pattern SEPARATOR = Pattern.compile("[\\s,]+");

    public static FloorTerms of(Sdp.Media section) {
        String text = section.attribute("fmtp:MCPTT").orElse("");
        Parameters terms = Parameters.parse(
                SEPARATOR.matcher(EQUALS.matcher(text).replaceAll("=")).replaceAll(";"));
        return new FloorTerms(
                terms.has("mc_queueing"),
                terms.get("mc_priority")
                        .flatMap(value -> Speech.number(value, 255))
                        .map(Long::intValue),
                terms.has("mc_granted"),
                terms.has("mc_implicit_request"),
                terms.get("mc_floor_ssrc").flatMap(value -> Speech.number(value, Syntax.MAX_SECONDS)));
    }

    @Override
    public String toString() {
        StringJoiner terms = new StringJoiner(";");
        if (queueing) {
            terms.add("mc_queueing");
        }
        priority.ifPresent(value -> terms.add("mc_priority=" + value));
        if (granted) {
            terms.add("mc_granted");
        }
        if (implicitRequest) {
            terms.add("mc_implicit_request");
        }
        ssrc.ifPresent(value -> terms.add("mc_floor_ssrc=" + value));
        return terms.toString();
    }
}
