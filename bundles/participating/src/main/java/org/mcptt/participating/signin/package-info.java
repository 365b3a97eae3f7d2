/** Registration, service authorisation and service settings. */
@NullMarked
package org.mcptt.participating.signin;

import org.jspecify.annotations.NullMarked;
