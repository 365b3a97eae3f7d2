/** The grammar of SIP text, held strictly wherever a proxy and the server could read it differently. */
@NullMarked
package org.mcptt.toolkit.sip;

import org.jspecify.annotations.NullMarked;
