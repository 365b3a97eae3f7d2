/** A server on virtual time, without sockets, and scripted radios. A test extends {@link org.mcptt.testkit.Rig}. */
@NullMarked
package org.mcptt.testkit;

import org.jspecify.annotations.NullMarked;
