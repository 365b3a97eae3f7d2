/** Threads, time, and a serial queue for each key. */
@NullMarked
package org.mcptt.runtime.mailbox;

import org.jspecify.annotations.NullMarked;
