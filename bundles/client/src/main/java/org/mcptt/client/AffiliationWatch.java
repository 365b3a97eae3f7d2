package org.mcptt.client;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Presence;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Immutable;

/** A subscription to a radio's own affiliation status (TS 24.379 clause 9.2.1.3). */
public final class AffiliationWatch {
    private final Watch watch;
    private volatile Set<GroupId> affiliated = Set.of();

    AffiliationWatch(Radio radio, long seconds) {
        // A radio listed in bindings.csv is known by its public identity until it has published its client ID.
        Set<String> names = Set.of(radio.client.value(), radio.identity().uri());
        watch = new Watch(
                radio.agent,
                "presence",
                Presence.TYPE,
                body -> body.find(Presence.class)
                        .ifPresent(document -> affiliated = Immutable.setOf(document.tuples().stream()
                                .filter(tuple -> names.contains(tuple.id()))
                                .flatMap(tuple -> tuple.affiliations().stream())
                                .filter(affiliation -> "affiliated".equals(affiliation.status()))
                                .map(Presence.Affiliation::group)
                                .filter(Objects::nonNull)
                                .toList())));
        watch.start(
                radio.request("SUBSCRIBE", radio.fleet.settings.participating())
                        .withBody(Body.of(McpttInfo.EMPTY.with(McpttInfo.Field.REQUEST_URI, radio.user()))),
                seconds);
    }

    /** The 200 to the SUBSCRIBE. It fails with {@link RefusedException} if there was none. */
    public CompletableFuture<SipResponse> accepted() {
        return watch.accepted.copy();
    }

    /** Completes when the subscription ends, with the last Subscription-State or the reason why none came. */
    public CompletableFuture<String> ended() {
        return watch.ended.copy();
    }

    /** The groups whose controlling functions have accepted the affiliation. */
    public Set<GroupId> affiliated() {
        return affiliated;
    }

    public void unsubscribe() {
        watch.renew(0);
    }
}
