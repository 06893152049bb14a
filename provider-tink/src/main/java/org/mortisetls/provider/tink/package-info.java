/** Mortise's algorithms from Tink, and Tink's HPKE keysets as Mortise keys. */
@NullMarked
package org.mortisetls.provider.tink;

import org.jspecify.annotations.NullMarked;
