/** What radios, operators and changed documents ask of a group. */
@NullMarked
package org.mcptt.controlling.request;

import org.jspecify.annotations.NullMarked;
