package org.mcptt.api.operations;

import java.util.Collection;
import java.util.List;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.id.GroupId;
import org.osgi.annotation.versioning.ConsumerType;

/** A directory that lists what it holds, and patches groups together without touching their documents. */
@ConsumerType
public interface DirectoryDesk {
    /** Those that have a file, have been fetched, or are patches. */
    Collection<Group> groups();

    Collection<UserProfile> profiles();

    /** It is stored before this returns. It throws {@link IllegalArgumentException} if the groups cannot be patched. */
    void patch(GroupId temporary, List<GroupId> constituents);

    void unpatch(GroupId temporary);
}
