/** Client and server transactions (RFC 3261 clause 17). */
@NullMarked
package org.mcptt.transport.transaction;

import org.jspecify.annotations.NullMarked;
