/** The cluster, on Hazelcast: its members, its partitions, its backups and its split-brain protection. */
@NullMarked
package org.mcptt.cluster;

import org.jspecify.annotations.NullMarked;
