package org.mcptt.runtime.context;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.policy.Question;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.Facts;
import org.mcptt.api.procedure.NamedReason;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.Right;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.api.warning.Reason;
import org.mcptt.api.warning.Warning;
import org.mcptt.api.warning.WarningCatalogue;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.SharedFacts;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.mcptt.RadioAddress;

/** What a procedure may read during one event. */
public class EventContext implements ProcedureContext {
    protected final Environment environment;
    protected final Services services;
    /** What the routes made of the request, once they have. */
    public String kind = Hop.UNCLASSIFIED;

    private final RefusalCause refusalCause = new RefusalCause();
    private final Instant now;
    private final ServerSettings settings;

    public EventContext(Environment environment) {
        this.environment = environment;
        this.services = environment.services();
        this.now = environment.scheduler().now();
        this.settings = environment.settings().get();
    }

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public ServerSettings settings() {
        return settings;
    }

    @Override
    public Directory directory() {
        return services.directory.require();
    }

    @Override
    public boolean permits(Question question) {
        Decision decision = decide(question);
        refusalCause.asked(question, decision);
        return decision.allowed();
    }

    protected Decision decide(Question question) {
        for (Policy policy : services.policies.all()) {
            Optional<Decision> decision = policy.decide(question);
            if (decision.isPresent()) {
                return decision.get();
            }
        }
        return Decision.deny("no policy decided " + question.permission());
    }

    /** The rule or document behind the last refusal that was put into words. */
    public Optional<String> because(Optional<Key> key) {
        return refusalCause.because(key, services.directory.peek());
    }

    @Override
    public SipResponse responseFor(Reason reason) {
        refusalCause.worded(reason);
        for (WarningCatalogue catalogue : services.catalogues.all()) {
            Warning warning = catalogue.find(reason).orElse(null);
            if (warning != null) {
                return SipResponse.of(warning.status())
                        .withWarning(settings.domain(), warning.code() + " " + warning.text());
            }
        }
        return SipResponse.of(403)
                .withWarning(
                        settings.domain(),
                        reason.name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    @Override
    public Optional<String> keyWithAlias(Role role, String alias) {
        return environment.states().withAlias(new Key(role.procedure(), alias));
    }

    @Override
    public SessionIdentity mapSession(SessionIdentity controlling) {
        return environment.sealer().seal(controlling, settings);
    }

    @Override
    public Optional<SessionIdentity> resolveSession(SessionIdentity participating) {
        return environment.sealer().open(participating, settings);
    }

    @Override
    public Body decode(RawPart content) {
        return services.codec.require().decode(content);
    }

    @Override
    public TokenVerifier tokens() {
        return services.tokens.require();
    }

    @Override
    public Optional<KeyState> stateOf(Role role, String key) {
        return environment.states().stateAnywhere(new Key(role.procedure(), key));
    }

    @Override
    public Facts facts() {
        return new SharedFacts(this, environment.states()::stateAnywhere);
    }

    @Override
    public SipUri service(String name) {
        return SipUri.parse("sip:" + name + '@' + settings.domain());
    }

    @Override
    public Optional<SipRequest> requestTo(SignIn client, String method, SipUri from) {
        return RadioAddress.of(client, settings)
                .map(target -> SipRequest.of(method, target)
                        .between(from, client.identity().sipUri()));
    }

    @Override
    public boolean permits(Right right, Right.Claim claim) {
        Decision decision = services.policies.all().isEmpty()
                ? Decision.deny("no policy is installed")
                : services.rightsPolicies.present().stream()
                        .flatMap(policy -> policy.decide(right.name(), claim).stream())
                        .findFirst()
                        .orElseGet(() -> right.rule().apply(claim, this));
        refusalCause.decided(decision);
        return decision.allowed();
    }

    @Override
    public Refusal refusal(NamedReason reason) {
        refusalCause.wordedByBundle();
        Warning warning = services.wordings.present().stream()
                .flatMap(wording -> wording.find(reason.name()).stream())
                .findFirst()
                .orElse(reason.byDefault());
        return new Refusal(warning.status() >= 300 ? warning.status() : 403, warning.code() + " " + warning.text());
    }

    @Override
    public List<CallType> callTypes() {
        return services.callTypes.present();
    }
}
