/** An example of a procedure in a bundle of its own. */
@NullMarked
package org.example.checkin;

import org.jspecify.annotations.NullMarked;
