/** Call and audit records, recent refusals, and metrics. */
@NullMarked
package org.mcptt.operations.records;

import org.jspecify.annotations.NullMarked;
