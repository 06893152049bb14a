/** Mortise's algorithms from JCA providers. Start at {@link org.mortisetls.provider.jca.Jca}. */
@NullMarked
package org.mortisetls.provider.jca;

import org.jspecify.annotations.NullMarked;
