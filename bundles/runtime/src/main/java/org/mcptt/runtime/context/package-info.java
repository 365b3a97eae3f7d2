/** What a procedure may read during an event, and how its refusals become responses. */
@NullMarked
package org.mcptt.runtime.context;

import org.jspecify.annotations.NullMarked;
