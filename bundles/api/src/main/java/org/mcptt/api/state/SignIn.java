package org.mcptt.api.state;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.sip.SipUri;

/**
 * A signed-in client.
 *
 * @param provisioned true if bindings.csv signs it in, false if a token did
 * @param registration its SIP registration, if the server has been told of one
 * @param settings the publication of its service settings
 */
public record SignIn(
        ClientId client,
        PublicIdentity identity,
        boolean provisioned,
        AnswerMode answerMode,
        Optional<Registration> registration,
        Optional<Publication> settings,
        Interest interest) {

    /**
     * A SIP registration, with the radio's own address where that is known, and whether it came with a token.
     *
     * @param associated the radio's other public identities, if the core has named any (RFC 7315 clause 4.1)
     */
    public record Registration(
            Optional<SipUri> contact, Instant expires, boolean authorised, Optional<Set<PublicIdentity>> associated) {
        public Registration {
            associated = associated.filter(any -> !any.isEmpty());
        }

        public Registration(Optional<SipUri> contact, Instant expires, boolean authorised) {
            this(contact, expires, authorised, Optional.empty());
        }

        public Registration withAssociated(Set<PublicIdentity> identities) {
            return new Registration(contact, expires, authorised, Optional.of(identities));
        }
    }

    /** Published state (RFC 3903). */
    public record Publication(String entityTag, Instant expires) {}

    /**
     * The groups that the client wants to be affiliated to.
     *
     * @param implied those of the profile's implicit affiliations that have been applied
     * @param tupleId what the client calls itself in presence documents
     * @param entityTag of its affiliation publication
     * @param publicationId the {@code <p-id>} of its last PUBLISH
     */
    public record Interest(
            Set<GroupId> groups,
            Set<GroupId> implied,
            String tupleId,
            Optional<String> entityTag,
            Optional<String> publicationId) {
        public Interest withGroups(Set<GroupId> wanted, Set<GroupId> applied) {
            return new Interest(wanted, applied, tupleId, entityTag, publicationId);
        }
    }

    public static SignIn of(ClientId client, PublicIdentity identity, boolean provisioned, AnswerMode answerMode) {
        Interest none = new Interest(Set.of(), Set.of(), client.value(), Optional.empty(), Optional.empty());
        return new SignIn(client, identity, provisioned, answerMode, Optional.empty(), Optional.empty(), none);
    }

    public SignIn with(Interest changed) {
        return new SignIn(client, identity, provisioned, answerMode, registration, settings, changed);
    }

    public SignIn withRegistration(Optional<Registration> changed) {
        return new SignIn(client, identity, provisioned, answerMode, changed, settings, interest);
    }

    public SignIn withSettings(Optional<Publication> changed, AnswerMode mode) {
        return new SignIn(client, identity, provisioned, mode, registration, changed, interest);
    }

    public Optional<SipUri> contact() {
        return registration.flatMap(Registration::contact);
    }

    public Set<PublicIdentity> associated() {
        return registration.flatMap(Registration::associated).orElse(Set.of());
    }

    /** The identities besides its own under which the core may assert it. */
    public Stream<PublicIdentity> otherIdentities() {
        return Stream.concat(
                identity.synonyms().stream(),
                associated().stream().flatMap(other -> Stream.concat(Stream.of(other), other.synonyms().stream())));
    }
}
