package org.mcptt.client;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.api.body.ConferenceInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Immutable;

/** A subscription to a call's roster (TS 24.379 clause 10.1.3.2, RFC 4575 clause 4.6). */
public final class RosterWatch {
    private final Watch watch;
    private volatile Set<McpttId> users = Set.of();
    private volatile long version = -1;

    RosterWatch(Radio radio, Call call, long seconds) {
        watch = new Watch(
                radio.agent,
                "conference",
                ConferenceInfo.TYPE,
                body -> body.find(ConferenceInfo.class)
                        .filter(roster -> roster.version() > version)
                        .ifPresent(this::apply));
        SipUri session = call.session()
                .orElseThrow(() -> new IllegalStateException("the call is not connected"))
                .uri();
        watch.start(
                radio.request("SUBSCRIBE", session)
                        .withBody(Body.of(McpttInfo.EMPTY.with(McpttInfo.Field.REQUEST_URI, call.target()))),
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

    /** Who is in the call, in order of arrival. */
    public Set<McpttId> users() {
        return users;
    }

    /** The version of the last roster that was applied, or -1. */
    public long version() {
        return version;
    }

    public void unsubscribe() {
        watch.renew(0);
    }

    /** After a missed version, a refresh brings the whole roster. */
    private void apply(ConferenceInfo roster) {
        if (!roster.full() && roster.version() != version + 1) {
            watch.renew(Syntax.MAX_SECONDS);
            return;
        }
        Set<McpttId> known = new LinkedHashSet<>(roster.full() ? Set.of() : users);
        for (ConferenceInfo.User user : roster.users()) {
            if (user.endpoint() == null) {
                known.remove(user.entity());
            } else {
                known.add(user.entity());
            }
        }
        version = roster.version();
        users = Immutable.setOf(known);
    }
}
