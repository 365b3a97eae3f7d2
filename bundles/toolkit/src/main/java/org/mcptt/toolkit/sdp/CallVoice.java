package org.mcptt.toolkit.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.media.VoiceTerms;

/**
 * What a call asks of each leg's voice.
 *
 * @param format the one that it began with, which spares repacking
 * @param untouched whether its voice is protected from end to end, so that the relay can neither repack nor split it
 * @param modes the speech modes that all of its legs take
 * @param alternatives the other formats that an untouched call may yet settle on
 */
public record CallVoice(VoiceFormat format, boolean untouched, int modes, List<VoiceFormat> alternatives) {
    public static CallVoice plain(VoiceFormat format) {
        return new CallVoice(format, false, VoiceTerms.ALL_MODES, List.of());
    }

    /** If the peers have no mode in common, none is asked for. */
    public static CallVoice among(Stream<Sdp> peers, VoiceFormat format, boolean untouched) {
        int common = peers.filter(CallVoice::mayRestrictModes)
                .flatMap(sdp -> Speech.in(sdp).stream())
                .mapToInt(speech -> speech.peer().terms().modes())
                .reduce(VoiceTerms.ALL_MODES, (some, others) -> some & others);
        return new CallVoice(
                format, untouched || format.secure(), common == 0 ? VoiceTerms.ALL_MODES : common, List.of());
    }

    /** The same, for the first answer to choose among all that a caller has offered. */
    public CallVoice orAnyOf(Speech offer) {
        return new CallVoice(
                format,
                untouched,
                modes,
                offer.peer().terms().arriving().stream()
                        .filter(other -> !other.equals(format))
                        .toList());
    }

    /** This spares reading the description of every leg in a large call. */
    private static boolean mayRestrictModes(Sdp sdp) {
        for (Sdp.Media section : sdp.media()) {
            for (String attribute : section.attributes()) {
                if (attribute.contains("mode-set")) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Both payload formats. An offered mode set cannot be changed by the answer (RFC 4867 clause 8.3.1), so each is offered
     * once more without it.
     */
    List<AmrWbFormat> offered() {
        if (untouched) {
            return Stream.concat(Stream.of(format), alternatives.stream())
                    .map(each -> new AmrWbFormat(each, modes))
                    .toList();
        }
        PrimitiveIterator.OfInt free = IntStream.rangeClosed(96, 127)
                .filter(type -> type != format.payloadType())
                .iterator();
        List<AmrWbFormat> all = new ArrayList<>();
        for (int set : IntStream.of(modes, VoiceTerms.ALL_MODES).distinct().toArray()) {
            all.add(new AmrWbFormat(
                    all.isEmpty() ? format : new VoiceFormat(free.nextInt(), format.octetAligned(), false), set));
            all.add(new AmrWbFormat(new VoiceFormat(free.nextInt(), !format.octetAligned(), false), set));
        }
        return all;
    }
}
