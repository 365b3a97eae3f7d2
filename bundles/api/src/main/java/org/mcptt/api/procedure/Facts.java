package org.mcptt.api.procedure;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.SignIn;
import org.osgi.annotation.versioning.ProviderType;

/** What the procedures share, as of the last event of the user or group concerned. */
@ProviderType
public interface Facts {
    /** The facts that a procedure can follow. The first are a user's, and the others a group's. */
    enum Kind {
        SIGN_INS,
        AFFILIATIONS,
        CALL_MEMBERS,
        EMERGENCIES
    }

    /** The user whom the core asserts a request to be from. */
    Optional<McpttId> senderOf(SipRequest request);

    /** The clients at which a user is signed in. */
    List<SignIn> clientsOf(McpttId user);

    /** For each user who is affiliated to a group of this server, the clients at which that is so. */
    Map<McpttId, Set<ClientId>> affiliatedTo(GroupId group);

    /** Who is connected to a group's call. */
    Set<McpttId> inCallOf(GroupId group);

    /** A group's standing emergencies and alerts. */
    Set<Declaration> emergenciesOf(GroupId group);
}
