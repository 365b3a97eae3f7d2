package org.mcptt.participating.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.Subscription;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** The implicit subscription of a REFER (RFC 3515), unless its sender has declined it (RFC 4488). */
public final class ReferralProgress {
    public static final String PACKAGE = "refer";

    /** An outcome is needed only until its NOTIFY has been made. */
    private static final int KEPT_OUTCOMES = 4;

    private final User user;
    private final Step step;

    ReferralProgress(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    void accept(PreEstablishedSession session, RequestId id, SipRequest refer, Headers more, SipResponse progress) {
        // A subscription cannot share the session's dialog (RFC 6665 clause 4.5).
        if (refer.headers().lists("Refer-Sub", "false") || refer.to().tag().isPresent()) {
            step.respond(id, SipResponse.of(200).with(more).with("Refer-Sub", "false"));
            return;
        }
        Map<LegId, SipResponse> kept = user.current(session).referrals();
        if (kept.size() >= KEPT_OUTCOMES) {
            kept = Immutable.without(kept, kept.keySet().iterator().next());
        }
        user.put(user.current(session).withReferrals(Immutable.with(kept, id.leg(), progress)));
        step.acceptSubscription(
                id,
                Subscription.of(
                        PACKAGE, user.id, session.client(), Optional.of(id.leg().tag())),
                more.with("Contact", ServiceTags.contact(session.identity().uri())));
    }

    /** Gives the outcome of the session's call to the REFER that awaits one, if any does. */
    void report(PreEstablishedSession session, SipResponse outcome) {
        user.current(session).referrals().forEach((refer, progress) -> {
            if (!progress.isFinal()) {
                PreEstablishedSession current = user.current(session);
                SipResponse shown =
                        SipResponse.of(outcome.status()).with(outcome.headers().only("Warning"));
                user.put(current.withReferrals(Immutable.with(current.referrals(), refer, shown)));
                step.changed(PACKAGE);
            }
        });
    }

    public static EventPackage notifications(UserState state) {
        return subscription -> {
            LegId refer = new LegId(subscription.filter().orElseThrow());
            SipResponse progress = state.sessions().values().stream()
                    .flatMap(session -> Stream.ofNullable(session.referrals().get(refer)))
                    .findFirst()
                    .orElse(SipResponse.of(487));
            Subscription.View view = new Subscription.Document(fragment(progress));
            return subscription.seen().equals(Optional.of(view))
                    ? Optional.empty()
                    : Optional.of(new EventPackage.Notification(
                            Headers.NONE, Body.of(fragment(progress)), view, progress.isFinal()));
        };
    }

    /** RFC 3420. */
    private static RawPart fragment(SipResponse progress) {
        String phrase = progress.isSuccess() ? "OK" : (progress.isFinal() ? "Call Failed" : "Trying");
        String text = "SIP/2.0 " + progress.status() + ' ' + phrase + "\r\n"
                + progress.headers().all().stream()
                        .map(header -> header.name() + ": " + header.value() + "\r\n")
                        .collect(Collectors.joining());
        return new RawPart("message/sipfrag;version=2.0", text.getBytes(UTF_8));
    }
}
