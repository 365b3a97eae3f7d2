package org.mcptt.api.body;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.Part;

/**
 * Affiliations as PIDF (TS 24.379 clause 9.3.1). For one user, the tuples are clients and name groups. For one
 * group, they are users and name clients.
 *
 * @param publicationId the {@code <p-id>} that ties a NOTIFY to the PUBLISH that caused it
 */
public record Presence(
        String entity, List<Tuple> tuples, @Nullable String publicationId) implements Part {
    public static final String TYPE = "application/pidf+xml";
    public static final String AFFILIATING = "affiliating";

    public Presence {
        tuples = List.copyOf(tuples);
    }

    /** The affiliations of one client or user. */
    public record Tuple(String id, List<Affiliation> affiliations) {
        public Tuple {
            affiliations = List.copyOf(affiliations);
        }
    }

    /** One {@code <affiliation>} element. */
    public record Affiliation(
            @Nullable GroupId group,
            @Nullable ClientId client,
            @Nullable String status) {}

    @Override
    public String contentType() {
        return TYPE;
    }

    /** The clients that the tuples name. */
    public Set<ClientId> clients() {
        return clients(affiliation -> true);
    }

    /** Those of them whose affiliation is only beginning. */
    public Set<ClientId> affiliatingClients() {
        return clients(affiliation -> AFFILIATING.equals(affiliation.status()));
    }

    private Set<ClientId> clients(Predicate<Affiliation> which) {
        return tuples.stream()
                .flatMap(tuple -> tuple.affiliations().stream())
                .filter(which)
                .map(Affiliation::client)
                .filter(Objects::nonNull)
                .collect(Collectors.toUnmodifiableSet());
    }
}
