package org.mcptt.toolkit.packet;

import java.util.Locale;
import java.util.Optional;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.sip.SipUri;

/** Floor messages in words, for diagrams. */
public final class FloorNames {
    private FloorNames() {}

    public static String of(FloorMessage message) {
        String name = message.type().name().charAt(0)
                + message.type().name().substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
        return (name.startsWith("Queue") ? "" : "Floor ")
                + name
                + Optional.ofNullable(message.grantedParty())
                        .map(party -> ": "
                                + SipUri.tryParseIdentity(party)
                                        .map(SipUri::user)
                                        .orElse(party))
                        .orElse("")
                + message.get(FloorMessage.Field.REJECT_CAUSE)
                        .map(cause -> " (" + cause + ')')
                        .orElse("");
    }
}
