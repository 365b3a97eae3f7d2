/** Serves an operator's queries and actions, on one server or across a cluster. */
@NullMarked
package org.mcptt.operations.control;

import org.jspecify.annotations.NullMarked;
