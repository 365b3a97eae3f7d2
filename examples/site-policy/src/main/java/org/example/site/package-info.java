/** One site's own rules and words, on the exported API alone. */
@NullMarked
package org.example.site;

import org.jspecify.annotations.NullMarked;
