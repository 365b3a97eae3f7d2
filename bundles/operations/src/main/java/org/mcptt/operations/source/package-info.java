/** Access to the runtime, the directory and the router for the operator's tools. */
@NullMarked
package org.mcptt.operations.source;

import org.jspecify.annotations.NullMarked;
