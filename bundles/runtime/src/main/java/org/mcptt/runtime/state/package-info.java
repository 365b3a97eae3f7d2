/** Keys, the shared facts, and the form in which state is stored. */
@NullMarked
package org.mcptt.runtime.state;

import org.jspecify.annotations.NullMarked;
