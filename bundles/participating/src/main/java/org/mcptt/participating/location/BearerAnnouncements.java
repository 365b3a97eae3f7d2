package org.mcptt.participating.location;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.MbmsUsage;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.MbmsBearer;
import org.mcptt.toolkit.net.Addresses;

/** The bodies of an MBMS bearer announcement (TS 24.379 clause 14.2.2.2). */
final class BearerAnnouncements {
    private static final int DISCARD_PORT = 9;

    /** It comes first, so that its number is the same whether all m= lines are counted or only m=application. */
    private static final int GENERAL_PURPOSE_LINE = 1;

    private BearerAnnouncements() {}

    /** Step 7. The clause misspells RFC 5761's {@code rtcp-mux}, so both spellings are sent. */
    static Sdp subchannels(MbmsBearer bearer, Instant now) {
        String address = Addresses.digits(bearer.generalPurpose().getAddress());
        String unspecified = address.contains(":") ? "mbms.invalid" : "0.0.0.0";
        String codec = "rtpmap:96 AMR-WB/16000/1";
        return new Sdp(
                new Sdp.Origin(
                        "-",
                        Long.toString(Long.parseLong(bearer.tmgi(), 16)),
                        Long.toString(now.getEpochSecond()),
                        unspecified),
                List.of(),
                List.of(
                        control(address, bearer.generalPurpose().getPort()),
                        audio(unspecified, List.of(codec, "rtp-mux", "rtcp-mux", "rtcp:" + DISCARD_PORT)),
                        audio(unspecified, List.of(codec)),
                        control(unspecified, DISCARD_PORT)));
    }

    private static Sdp.Media audio(String address, List<String> attributes) {
        return new Sdp.Media("audio", DISCARD_PORT, "RTP/AVP", List.of("96"), address, "speech", List.of(), attributes);
    }

    private static Sdp.Media control(String address, int port) {
        return new Sdp.Media("application", port, "udp", List.of("MCPTT"), address, "", List.of(), List.of());
    }

    /** Steps 8 and 9. */
    static MbmsUsage usage(MbmsBearer bearer) {
        return new MbmsUsage(
                List.of(new MbmsUsage.Announcement(
                        bearer.tmgi(),
                        bearer.mbsfnArea(),
                        Optional.of(bearer.qci()),
                        bearer.frequency(),
                        bearer.serviceAreas(),
                        Optional.of(GENERAL_PURPOSE_LINE))),
                Optional.empty());
    }

    /** Clause 14.2.2.4. */
    static MbmsUsage cancellation(MbmsBearer bearer) {
        return new MbmsUsage(
                List.of(new MbmsUsage.Announcement(
                        bearer.tmgi(),
                        Optional.empty(),
                        Optional.of(bearer.qci()),
                        Optional.empty(),
                        List.of(),
                        Optional.empty())),
                Optional.empty());
    }
}
