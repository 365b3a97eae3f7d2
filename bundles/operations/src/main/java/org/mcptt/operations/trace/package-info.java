/** Keeps recent SIP and floor messages, searches them, and copies them to a collector. */
@NullMarked
package org.mcptt.operations.trace;

import org.jspecify.annotations.NullMarked;
