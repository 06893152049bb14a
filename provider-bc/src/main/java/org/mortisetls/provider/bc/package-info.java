/** Mortise's algorithms from Bouncy Castle. */
@NullMarked
package org.mortisetls.provider.bc;

import org.jspecify.annotations.NullMarked;
