/** The dialog layer of a SIP user agent (RFC 3261 clauses 12 to 15, RFC 4028), with no socket, thread or clock. */
@NullMarked
package org.mcptt.toolkit.dialog;

import org.jspecify.annotations.NullMarked;
