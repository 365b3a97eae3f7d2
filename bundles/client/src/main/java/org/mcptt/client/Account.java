package org.mcptt.client;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.EmbeddedRequest;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Presence;
import org.mcptt.api.body.ServiceSettings;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.mcptt.Tokens;

/**
 * A radio's registration, sign-in and affiliations (TS 24.379 clauses 7.2 and 9.2.1). Each future completes with the
 * 200, or fails with {@link RefusedException}. Wait for one publication before starting the next.
 */
public final class Account {
    private static final SipUri CORE = SipUri.parse("sip:core@fleet.invalid");

    private final Radio radio;
    private final Map<String, String> entityTags = new ConcurrentHashMap<>();

    Account(Radio radio) {
        this.radio = radio;
    }

    /**
     * Registers, and also signs in if there is a token. Zero seconds unregisters. A radio that is not behind a core
     * sends the third-party REGISTER that a core would send.
     */
    public CompletableFuture<SipResponse> register(Optional<String> token, long seconds) {
        SipUri identity = radio.identity().sipUri();
        SipRequest plain = SipRequest.of("REGISTER", SipUri.parse("sip:" + radio.domain()))
                .with("To", Address.of(identity))
                .with("Contact", radio.contact())
                .with("Expires", seconds)
                .withBody(token.map(text -> Body.of(credentials(text))).orElse(Body.EMPTY));
        if (radio.agent.digest.isPresent()) {
            return radio.agent.ask(plain.with("From", Address.of(identity)));
        }
        SipRequest own = plain.with(
                        "Via", "SIP/2.0/UDP " + radio.fleet.hostAndPort() + ";branch=z9hG4bK" + Tokens.next())
                .with("From", Address.of(identity).with("tag", Tokens.next()))
                .with("Call-ID", Tokens.next())
                .with("CSeq", "1 REGISTER");
        return radio.agent.ask(SipRequest.of("REGISTER", radio.fleet.settings.participating())
                .between(CORE, identity)
                .with("Contact", "<sip:" + radio.fleet.hostAndPort() + '>')
                .with("Expires", seconds)
                .withBody(Body.of(new EmbeddedRequest(own))));
    }

    /** Signs in by publishing service settings (clause 7.2.2). */
    public CompletableFuture<SipResponse> signIn(String token, AnswerMode mode) {
        return publish(
                "poc-settings",
                Syntax.MAX_SECONDS,
                Body.of(credentials(token), new ServiceSettings(radio.client.value(), Optional.of(mode))));
    }

    public CompletableFuture<SipResponse> signOut() {
        return publish("poc-settings", 0, Body.of(about().with(Field.CLIENT_ID, radio.client)));
    }

    /** Asks to be affiliated to exactly these groups (clause 9.2.1.2). */
    public CompletableFuture<SipResponse> affiliate(Collection<GroupId> groups) {
        Presence.Tuple tuple = new Presence.Tuple(
                radio.client.value(),
                groups.stream()
                        .map(group -> new Presence.Affiliation(group, null, null))
                        .toList());
        return publish(
                "presence",
                groups.isEmpty() ? 0 : Syntax.MAX_SECONDS,
                Body.of(about(), new Presence(radio.user().uri(), List.of(tuple), Tokens.next())));
    }

    public AffiliationWatch watchAffiliations() {
        return new AffiliationWatch(radio, Syntax.MAX_SECONDS);
    }

    public AffiliationWatch fetchAffiliations() {
        return new AffiliationWatch(radio, 0);
    }

    private McpttInfo credentials(String token) {
        return McpttInfo.EMPTY.with(Field.ACCESS_TOKEN, token).with(Field.CLIENT_ID, radio.client);
    }

    private McpttInfo about() {
        return McpttInfo.EMPTY.with(Field.REQUEST_URI, radio.user());
    }

    /** RFC 3903 clause 5: after a 412, the state is published afresh. */
    private CompletableFuture<SipResponse> publish(String event, long seconds, Body body) {
        Headers condition = Optional.ofNullable(entityTags.remove(event))
                .map(tag -> Headers.NONE.with("SIP-If-Match", tag))
                .orElse(Headers.NONE);
        return radio.agent
                .ask(radio.request("PUBLISH", radio.fleet.settings.participating())
                        .with("Event", event)
                        .with("Expires", seconds)
                        .with(condition)
                        .withBody(body))
                .exceptionallyCompose(failure -> !condition.all().isEmpty()
                                && failure instanceof RefusedException refused
                                && refused.response().status() == 412
                        ? publish(event, seconds, body)
                        : CompletableFuture.failedFuture(failure))
                .thenApply(accepted -> {
                    accepted.headers()
                            .first("SIP-ETag")
                            .filter(tag -> seconds > 0)
                            .ifPresent(tag -> entityTags.put(event, tag));
                    return accepted;
                });
    }
}
