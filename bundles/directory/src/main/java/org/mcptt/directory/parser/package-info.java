/** Parses group documents, user profiles, the service configuration and bindings. */
@NullMarked
package org.mcptt.directory.parser;

import org.jspecify.annotations.NullMarked;
