package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.MbmsUsage;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** One MCPTT client. Its methods may be called from any thread. */
public final class Radio {
    final Fleet fleet;
    final RadioAgent agent;
    final ClientId client;

    private final Account account = new Account(this);
    private final EmergencyButton emergency = new EmergencyButton(this);
    private final McpttId user;
    private final PublicIdentity identity;
    private volatile CallOptions options = CallOptions.DEFAULTS;
    private volatile Optional<MikeySakke> keys = Optional.empty();
    private volatile Optional<LocationInfo.Coordinate> position = Optional.empty();
    private volatile Consumer<SipRequest> messaged = message -> {};
    private volatile Consumer<Call> invited = call -> {};
    private final ShortData shortData = new ShortData(this);
    private Optional<Future<?>> periodicReports = Optional.empty();

    Radio(Fleet fleet, McpttId user, PublicIdentity identity) {
        this.fleet = fleet;
        this.user = user;
        this.identity = identity;
        client =
                new ClientId("urn:uuid:" + UUID.nameUUIDFromBytes(identity.uri().getBytes(UTF_8)));
        agent = new RadioAgent(fleet, this::receive);
    }

    public McpttId user() {
        return user;
    }

    public PublicIdentity identity() {
        return identity;
    }

    /** Registration, sign-in and affiliation. */
    public Account account() {
        return account;
    }

    public EmergencyButton emergency() {
        return emergency;
    }

    /** Sets where the radio is, for its alerts and its location reports. */
    public Radio at(LocationInfo.Coordinate place) {
        position = Optional.of(place);
        return this;
    }

    public ShortData shortData() {
        return shortData;
    }

    /** Sets the listener for alerts, emergency notices, location configurations and bearer announcements. */
    public Radio onMessage(Consumer<SipRequest> listener) {
        messaged = listener;
        return this;
    }

    /**
     * TS 24.379 clause 13.3.4. The radio also reports by itself, when it is asked and as often as it is configured to.
     */
    public CompletableFuture<SipResponse> reportLocation() {
        return send(Body.of(locationReport(Optional.empty(), emergency.isInEmergency())));
    }

    /** Clause 14.3.3, for the general purpose subchannel of a bearer. */
    public CompletableFuture<SipResponse> reportListening(String tmgi, boolean listening) {
        return send(Body.of(
                new MbmsUsage(List.of(), Optional.of(new MbmsUsage.Listening(listening, true, List.of(tmgi))))));
    }

    LocationInfo.Report locationReport(Optional<String> requestId, boolean inEmergency) {
        return new LocationInfo.Report(requestId, inEmergency, position, List.of());
    }

    CompletableFuture<SipResponse> send(Body message) {
        return agent.ask(request("MESSAGE", fleet.settings.participating()).withBody(message));
    }

    /** Sets the options for later calls. */
    public Radio using(CallOptions chosen) {
        options = chosen;
        return this;
    }

    /** Sets the listener for invitations. One with Answer-Mode Auto is accepted as soon as the listener returns. */
    public Radio onInvitation(Consumer<Call> listener) {
        invited = listener;
        return this;
    }

    /** Sets the key material that protects later private calls, and decrypts the keys of incoming ones. */
    public Radio using(KeyMaterial material) {
        keys = Optional.of(new MikeySakke(user, material));
        return this;
    }

    /**
     * Puts the radio behind a core. The radio registers with the core, and answers its digest challenges with the user
     * part of its public identity and this password.
     */
    public Radio authenticatingWith(String password) {
        agent.digest = Optional.of(new Digest(identity.sipUri().user(), password));
        return this;
    }

    /** Starts or joins a group call (TS 24.379 clauses 10.1.1.2.1.1 and 10.1.2.2.1.1). */
    public Call call(GroupId group, SessionType type) {
        return call(group, type, CallKind.ORDINARY);
    }

    public Call call(GroupId group, SessionType type, CallKind kind) {
        return invite(fleet.settings.participating(), Dialling.group(this, group, type, kind));
    }

    /** Makes a private call (clause 11.1.1.2.1.1). */
    public Call call(McpttId callee, PrivateCallOptions how) {
        return invite(fleet.settings.participating(), Dialling.user(this, callee, how));
    }

    /** Rejoins a group call by its session identity (clause 10.1.1.2.4.1). */
    public Call rejoin(Call earlier) {
        if (!(earlier.target() instanceof GroupId group)) {
            throw new IllegalArgumentException("a private call cannot be rejoined");
        }
        return invite(
                earlier.session().orElseThrow().uri(), Dialling.group(this, group, earlier.type(), CallKind.ORDINARY));
    }

    /** Sets up a pre-established session at that service identity (clause 8.2.1). */
    public PreEstablished preEstablish(SipUri service) {
        PreEstablished session = new PreEstablished(this);
        session.establish(service);
        return session;
    }

    private Call invite(SipUri to, Dialling dialling) {
        OnDemandCall onDemand = new OnDemandCall(this, dialling.target(), dialling.type());
        agent.post(() -> onDemand.dial(to, dialling));
        return onDemand.call;
    }

    CallOptions options() {
        return options;
    }

    Optional<MikeySakke> keys() {
        return keys;
    }

    Optional<CallKey> openKey(String message, CallTarget from) {
        Optional<McpttId> caller =
                Optional.of(new McpttId(from.uri())).filter(id -> !id.host().equals("anonymous.invalid"));
        return keys.flatMap(own -> own.open(message, caller, Instant.now()));
    }

    void announce(Call call) {
        invited.accept(call);
    }

    SipResponse refusal(int status, String warning) {
        return SipResponse.of(status).withWarning(domain(), warning);
    }

    /** A tel URI names no home network, so the next hop's host is used instead. */
    String domain() {
        SipUri own = identity.sipUri();
        return own.isTelephone() ? fleet.settings.nextHop().host() : own.host();
    }

    SipRequest request(String method, SipUri target) {
        return SipRequest.of(method, target)
                .between(identity.sipUri(), target.bare())
                .with("Contact", contact())
                .with(ServiceTags.ACCEPT_CONTACT)
                .with("P-Preferred-Service", ServiceTags.ICSI);
    }

    Address contact() {
        return ServiceTags.contact(SipUri.parse("sip:" + identity.sipUri().user() + '@' + fleet.hostAndPort()));
    }

    private void receive(RequestId id, SipRequest request) {
        if (request.is("INVITE")) {
            Invitations.receive(this, id, request);
        } else if (request.is("MESSAGE")) {
            agent.dialogs.respond(id, SipResponse.of(200));
            request.body().find(McpttInfo.class).ifPresent(emergency::notice);
            request.body().find(LocationInfo.Request.class).ifPresent(asked -> report(Optional.of(asked.id())));
            request.body().find(LocationInfo.Configuration.class).ifPresent(this::follow);
            shortData.receive(request.body());
            messaged.accept(request);
        } else {
            agent.dialogs.respond(id, SipResponse.of(405));
        }
    }

    /** Clause 13.3.2. A new configuration replaces the last. */
    private void follow(LocationInfo.Configuration wanted) {
        periodicReports.ifPresent(running -> running.cancel(false));
        long seconds = wanted.periodSeconds();
        periodicReports = seconds == 0
                ? Optional.empty()
                : Optional.of(fleet.loop.scheduleAtFixedRate(
                        () -> agent.run(() -> report(Optional.empty())), seconds, seconds, TimeUnit.SECONDS));
    }

    private void report(Optional<String> requestId) {
        agent.open(
                request("MESSAGE", fleet.settings.participating())
                        .withBody(Body.of(locationReport(requestId, emergency.isInEmergency()))),
                answer -> {});
    }
}
