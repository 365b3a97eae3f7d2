package org.mcptt.runtime.membership;

import org.mcptt.runtime.backup.BackupEntry;
import org.mcptt.runtime.form.Format;
import org.mcptt.runtime.state.PlainData;

/** All that the members of a cluster write for each other. docs/cluster-format.txt has the layout. */
public final class Formats {

    public static final Format<BackupEntry> ENTRIES = PlainData.formatOf(BackupEntry.class);
    public static final Format<MemberRequest> REQUESTS = PlainData.formatOf(MemberRequest.class);
    public static final Format<MemberReply> REPLIES = PlainData.formatOf(MemberReply.class);
    public static final Format<DiskCopy> COPIES = PlainData.formatOf(DiskCopy.class);

    private Formats() {}
}
