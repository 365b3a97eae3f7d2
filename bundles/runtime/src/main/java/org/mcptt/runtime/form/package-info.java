/** The form in which the members of a cluster pass plain data to each other. */
@NullMarked
package org.mcptt.runtime.form;

import org.jspecify.annotations.NullMarked;
