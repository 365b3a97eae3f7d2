/** The services that other bundles register, and the waiting while one is replaced. */
@NullMarked
package org.mcptt.runtime.service;

import org.jspecify.annotations.NullMarked;
