/** The subscription engine, for every event package. */
@NullMarked
package org.mcptt.runtime.subscription;

import org.jspecify.annotations.NullMarked;
