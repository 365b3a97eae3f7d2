/** What is held for each key, and how its events are run. */
@NullMarked
package org.mcptt.runtime.cell;

import org.jspecify.annotations.NullMarked;
