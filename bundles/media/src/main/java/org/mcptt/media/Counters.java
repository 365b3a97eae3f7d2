package org.mcptt.media;

import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** Counts the packets that the relay has forwarded and dropped. */
final class Counters {
    final LongAdder relayed = new LongAdder();
    final LongAdder keepAlives = new LongAdder();
    final LongAdder fromStrangers = new LongAdder();
    final LongAdder withoutFloor = new LongAdder();
    final LongAdder malformed = new LongAdder();
    final LongAdder overRate = new LongAdder();
    final LongAdder unsent = new LongAdder();
    final LongAdder outsideModes = new LongAdder();

    Map<String, Long> readings() {
        return Map.of(
                "mcptt_voice_packets_total",
                relayed.sum(),
                "mcptt_media_keepalives_total",
                keepAlives.sum(),
                "mcptt_voice_outside_modes_total",
                outsideModes.sum(),
                dropped("stranger"),
                fromStrangers.sum(),
                dropped("no-floor"),
                withoutFloor.sum(),
                dropped("malformed"),
                malformed.sum(),
                dropped("rate"),
                overRate.sum(),
                dropped("unsent"),
                unsent.sum());
    }

    private static String dropped(String reason) {
        return "mcptt_media_dropped_total{reason=\"" + reason + "\"}";
    }
}
