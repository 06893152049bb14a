/** How tls-jsse signs with the keys of a key manager, without depending on a provider. */
@NullMarked
package org.mortisetls.api.internal.jca;

import org.jspecify.annotations.NullMarked;
