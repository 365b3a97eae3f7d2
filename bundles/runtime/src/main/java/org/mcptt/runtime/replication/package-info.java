/** Shards, and how they are backed up and handed over between the members of a cluster. */
@NullMarked
package org.mcptt.runtime.replication;

import org.jspecify.annotations.NullMarked;
