/** Parses received SIP messages, and refuses some unparsed under overload. */
@NullMarked
package org.mcptt.transport.message;

import org.jspecify.annotations.NullMarked;
