/** HPKE for applications. Start at {@link org.mortisetls.hpke.Hpke}. */
@NullMarked
package org.mortisetls.hpke;

import org.jspecify.annotations.NullMarked;
