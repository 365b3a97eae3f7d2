/** The way of SIP messages into and out of the cells. */
@NullMarked
package org.mcptt.runtime.dispatch;

import org.jspecify.annotations.NullMarked;
