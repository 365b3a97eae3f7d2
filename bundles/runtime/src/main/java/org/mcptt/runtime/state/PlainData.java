package org.mcptt.runtime.state;

import java.util.List;
import java.util.Map;
import org.mcptt.api.body.ConferenceInfo;
import org.mcptt.api.body.EmbeddedRequest;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.MbmsUsage;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Presence;
import org.mcptt.api.body.PresenceFilter;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.ServiceSettings;
import org.mcptt.api.body.SettingsOfClients;
import org.mcptt.api.sip.Part;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.state.Subscription;
import org.mcptt.runtime.form.Format;

/** Makes the formats in which state and messages are written as bytes. */
public final class PlainData {
    private static final Map<Class<?>, List<Class<?>>> UNSEALED = Map.of(
            Part.class,
                    List.of(
                            RawPart.class,
                            Sdp.class,
                            McpttInfo.class,
                            Presence.class,
                            PresenceFilter.class,
                            ConferenceInfo.class,
                            MbmsUsage.class,
                            ResourceList.class,
                            ServiceSettings.class,
                            EmbeddedRequest.class,
                            LocationInfo.class,
                            SettingsOfClients.class),
            // What a subscriber has seen stays behind, so its next NOTIFY is a full one.
            Subscription.View.class, List.of());

    private static final List<Format.Substitute<?, ?>> SUBSTITUTES =
            List.of(new Format.Substitute<>(Key.class, KeyName.class, KeyName::of, KeyName::key));

    private PlainData() {}

    public static <T> Format<T> formatOf(Class<T> type) {
        return new Format<>(type, UNSEALED, SUBSTITUTES);
    }
}
