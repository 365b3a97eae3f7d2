package org.mcptt.runtime;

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

/** All that the members of a cluster write for each other. docs/cluster-format.txt has the layout. */
final class Formats {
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

    static final Format<Piece> PIECES = new Format<>(Piece.class, UNSEALED);
    static final Format<Note> NOTES = new Format<>(Note.class, UNSEALED);
    static final Format<Reply> REPLIES = new Format<>(Reply.class, UNSEALED);
    static final Format<Archive.Copy> COPIES = new Format<>(Archive.Copy.class, UNSEALED);

    private Formats() {}

    /** The format of a procedure's own state. */
    static <T> Format<T> of(Class<T> type) {
        return new Format<>(type, UNSEALED);
    }
}
