package org.mcptt.api.media;

import java.util.List;

/**
 * What an offer and its answer have settled for a leg's AMR-WB, beside the format that the peer is sent (RFC 4867 clause 8).
 *
 * @param arriving the formats that the peer may send, each under a payload type of its own
 * @param modes the speech modes that the peer takes: bit 0 for 6.60 kbit/s, up to bit 8 for 23.85
 * @param maxFrames how many frames one packet to the peer may have
 */
public record VoiceTerms(List<VoiceFormat> arriving, int modes, int maxFrames) {
    public static final int ALL_MODES = 0x1FF;
    public static final int ANY_FRAMES = Integer.MAX_VALUE;

    public VoiceTerms {
        arriving = List.copyOf(arriving);
    }

    public static VoiceTerms of(VoiceFormat only) {
        return new VoiceTerms(List.of(only), ALL_MODES, ANY_FRAMES);
    }
}
