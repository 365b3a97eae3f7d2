/** Starting, reviewing and draining the server, and showing it to the operator. */
@NullMarked
package org.mcptt.runtime.management;

import org.jspecify.annotations.NullMarked;
