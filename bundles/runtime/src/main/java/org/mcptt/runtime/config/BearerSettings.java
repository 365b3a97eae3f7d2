package org.mcptt.runtime.config;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.mcptt.api.function.MbmsBearer;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;

/** Reads the {@code mbms.*} keys. */
final class BearerSettings {
    private static final int MAX_BEARERS = 32;
    private static final int MAX_FREQUENCY = 262_143;

    private BearerSettings() {}

    static List<MbmsBearer> from(Config config) {
        List<String> names =
                config.optional("mbms.bearers", text -> Syntax.split(text, ',')).orElse(List.of());
        List<MbmsBearer> bearers =
                names.stream().map(name -> bearer(config, "mbms." + name + '.')).toList();
        if (bearers.size() > MAX_BEARERS
                || bearers.stream().map(MbmsBearer::tmgi).distinct().count() < bearers.size()) {
            throw new IllegalArgumentException(Config.PID + ".cfg: mbms.bearers: name at most " + MAX_BEARERS
                    + " bearers, each with a TMGI of its own");
        }
        return bearers;
    }

    private static MbmsBearer bearer(Config config, String prefix) {
        return new MbmsBearer(
                required(config, prefix + "tmgi", text -> hexadecimal(text, "(\\p{XDigit}{6}){1,2}", "6 or 12")),
                config.number(prefix + "qci", 65, 1, 255),
                config.optional(prefix + "frequency", text -> Config.within(text, 0, MAX_FREQUENCY)),
                config.optional(prefix + "mbsfn-area", text -> Config.within(text, 0, 255)),
                required(
                        config,
                        prefix + "service-areas",
                        text -> Arrays.stream(text.split(",", -1))
                                .map(area -> hexadecimal(area.strip(), "\\p{XDigit}{4}", "4"))
                                .toList()),
                required(config, prefix + "general-purpose", BearerSettings::subchannel));
    }

    private static <T> T required(Config config, String key, Function<String, T> reader) {
        return config.optional(key, reader)
                .orElseThrow(() -> new IllegalArgumentException(Config.PID + ".cfg: " + key + " is missing"));
    }

    private static String hexadecimal(String text, String form, String digits) {
        if (!text.matches(form)) {
            throw new IllegalArgumentException('"' + text + "\" is not " + digits + " hexadecimal digits");
        }
        return text.toUpperCase(Locale.ROOT);
    }

    private static InetSocketAddress subchannel(String text) {
        return SipUri.tryParse("sip:" + text)
                .filter(uri -> uri.port().orElse(0) > 0)
                .flatMap(uri -> Addresses.literal(uri.host())
                        .map(address ->
                                new InetSocketAddress(address, uri.port().getAsInt())))
                .orElseThrow(() -> new IllegalArgumentException(
                        '"' + text + "\" is not an address and port such as 239.0.0.1:5000"));
    }
}
