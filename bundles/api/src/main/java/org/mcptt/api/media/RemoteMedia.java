package org.mcptt.api.media;

import java.net.InetSocketAddress;
import java.util.Optional;

/**
 * The peer's end of a leg's media, from its SDP.
 *
 * @param floor absent for a peer without floor control, which only listens
 * @param listening false while the peer is on hold
 * @param floorSsrc the SSRC that we are to put in our floor messages; older clients give none
 * @param voiceSsrc the SSRC of the peer's voice, if its SDP gives one
 */
public record RemoteMedia(
        InetSocketAddress voice,
        InetSocketAddress control,
        Optional<InetSocketAddress> floor,
        VoiceFormat format,
        boolean listening,
        Optional<Long> floorSsrc,
        VoiceTerms terms,
        Optional<Long> voiceSsrc) {
    public RemoteMedia(
            InetSocketAddress voice,
            InetSocketAddress control,
            Optional<InetSocketAddress> floor,
            VoiceFormat format,
            boolean listening,
            Optional<Long> floorSsrc) {
        this(voice, control, floor, format, listening, floorSsrc, VoiceTerms.of(format), Optional.empty());
    }

    public RemoteMedia with(VoiceTerms agreed) {
        return new RemoteMedia(voice, control, floor, format, listening, floorSsrc, agreed, voiceSsrc);
    }
}
