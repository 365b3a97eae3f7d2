/** Location reports and MBMS bearers. */
@NullMarked
package org.mcptt.participating.location;

import org.jspecify.annotations.NullMarked;
