package org.mcptt.participating.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.EmbeddedRequest;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.Part;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.SignIn;
import org.mcptt.toolkit.mcptt.Identities;
import org.mcptt.toolkit.sip.MessageHead;

/**
 * What a REGISTER says: a third-party one, with or without the client's own inside, or the client's own.
 *
 * @param contact the radio's own address, where the request shows it
 * @param callId of the radio's own REGISTER, where the request shows it
 * @param replaced the contacts that it ends while it registers another
 * @param identities all that it registers: its own first, then those that the core associates with it
 */
record Register(
        PublicIdentity identity,
        long seconds,
        Optional<SipUri> contact,
        Optional<String> token,
        Optional<ClientId> client,
        Headers contactField,
        String callId,
        List<SipUri> replaced,
        List<PublicIdentity> identities) {
    private static final long DEFAULT_SECONDS = 3600;
    private static final int MAX_IDENTITIES = 32;

    static Register of(SipRequest outer) {
        PublicIdentity identity = new PublicIdentity(outer.to().uri());
        Optional<SipRequest> inner = outer.body()
                .find(EmbeddedRequest.class)
                .map(EmbeddedRequest::request)
                .filter(request -> request.is("REGISTER"));
        // In a third-party REGISTER, From and Contact are the core's own.
        boolean direct = SipUri.tryParseIdentity(outer.from().uri())
                .map(SipUri::canonical)
                .equals(Optional.of(identity.sipUri()));
        Optional<SipRequest> own = inner.or(() -> Optional.of(outer).filter(request -> direct));
        Optional<Address> contact = own.flatMap(Register::mcpttContact);
        SipRequest carrier = inner.filter(
                        request -> request.body().find(McpttInfo.class).isPresent())
                .orElse(outer);
        // A core may pass on the longest time in the radio's REGISTER, though the radio's contact has none.
        Optional<Long> asked = inner.flatMap(Register::secondsIn);
        long seconds = asked.filter(time -> time == 0)
                .or(() -> secondsIn(outer))
                .or(() -> asked)
                .orElse(DEFAULT_SECONDS);
        Headers granted = mcpttContact(outer)
                .filter(field -> seconds > 0)
                .map(field -> Headers.NONE.with("Contact", field.with("expires", Long.toString(seconds))))
                .orElse(Headers.NONE);
        return new Register(
                identity,
                seconds,
                contact.flatMap(address -> SipUri.tryParse(address.uri())),
                SignIns.tokenIn(carrier).filter(token -> seconds > 0),
                carrier.body().find(McpttInfo.class).flatMap(McpttInfo::client),
                granted,
                inner.flatMap(request -> request.headers().first("Call-ID")).orElseGet(outer::callId),
                own.stream()
                        .flatMap(request ->
                                request.headers().addresses("Contact").stream().filter(each -> isEnded(each, request)))
                        .flatMap(each -> SipUri.tryParse(each.uri()).stream())
                        .map(SipUri::canonical)
                        .toList(),
                identitiesIn(outer, seconds));
    }

    /**
     * The core lists the radio's identities in its own request, or in the 200 that it encloses. A list in the enclosed
     * request comes from the radio, and is not believed.
     */
    private static List<PublicIdentity> identitiesIn(SipRequest outer, long seconds) {
        Stream<Headers> fromCore = Stream.concat(
                Stream.of(outer.headers()),
                outer.body().parts().stream().flatMap(part -> enclosedAcceptance(part).stream()));
        List<Address> associated = fromCore.flatMap(fields -> fields.addresses("P-Associated-URI").stream())
                // Kamailio's S-CSCF repeats another user's list when it has none, as it may at de-registration.
                .filter(listed -> seconds > 0)
                .flatMap(listed -> separated(listed, outer.to()))
                .toList();
        return Identities.withSynonyms(Stream.concat(Stream.of(outer.to()), associated.stream())
                        .toList())
                .stream()
                .distinct()
                .limit(MAX_IDENTITIES)
                .toList();
    }

    /** Kamailio's S-CSCF puts the whole list in one pair of brackets, with the registered identity among the others. */
    private static Stream<Address> separated(Address listed, Address registered) {
        List<String> uris = List.of(listed.uri().split(", ", -1));
        return uris.size() == 1 || uris.contains(registered.uri())
                ? uris.stream().map(uri -> new Address(uri, Parameters.NONE))
                : Stream.empty();
    }

    private static Optional<Headers> enclosedAcceptance(Part part) {
        if (!(part instanceof RawPart raw
                && HeaderValue.parse(raw.contentType()).is(EmbeddedRequest.TYPE))) {
            return Optional.empty();
        }
        MessageHead head = MessageHead.read(new String(raw.content(), UTF_8).stripLeading());
        return Optional.of(new Headers(head.fields()))
                .filter(fields -> head.firstLine().startsWith("SIP/2.0 200"));
    }

    /**
     * A device may register one contact for each mission-critical service. A radio that has moved ends its old contact and
     * registers its new one in the same request, and may have put the feature tag on either.
     */
    private static Optional<Address> mcpttContact(SipRequest register) {
        return register.headers().addresses("Contact").stream()
                .max(Comparator.comparing(
                                (Address contact) -> !isEnded(contact, register) && !isForAnotherService(contact))
                        .thenComparing(contact -> contact.parameters().has("+g.3gpp.mcptt")));
    }

    private static boolean isForAnotherService(Address contact) {
        return !contact.parameters().has("+g.3gpp.mcptt")
                && (contact.parameters().has("+g.3gpp.mcvideo")
                        || contact.parameters().has("+g.3gpp.mcdata"));
    }

    private static boolean isEnded(Address contact, SipRequest register) {
        return contact.parameters()
                .get("expires")
                .map(Syntax::seconds)
                .or(() -> register.headers().seconds("Expires"))
                .equals(Optional.of(0L));
    }

    /** RFC 3261 clause 10.3: the contact's own time comes before Expires. */
    private static Optional<Long> secondsIn(SipRequest register) {
        return mcpttContact(register)
                .flatMap(contact -> contact.parameters().get("expires"))
                .map(Syntax::seconds)
                .or(() -> register.headers().seconds("Expires"));
    }

    SipResponse accepted() {
        return SipResponse.of(200).with(contactField).with("Expires", seconds);
    }

    /** What it does not say stays as the client's earlier registration had it. */
    SignIn.Registration from(Instant now, SignIn client, boolean authorised) {
        Set<PublicIdentity> others = Immutable.setOf(identities.stream()
                .filter(each -> !each.equals(client.identity())
                        && !client.identity().synonyms().contains(each))
                .toList());
        return new SignIn.Registration(contact.or(client::contact), now.plusSeconds(seconds), authorised)
                .withAssociated(listsIdentities() ? others : client.associated());
    }

    private boolean listsIdentities() {
        return identities.stream()
                .anyMatch(each -> !each.equals(identity) && !identity.synonyms().contains(each));
    }
}
