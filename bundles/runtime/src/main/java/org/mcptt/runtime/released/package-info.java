/** Adapts the services that were written against earlier releases of the API. */
@NullMarked
package org.mcptt.runtime.released;

import org.jspecify.annotations.NullMarked;
