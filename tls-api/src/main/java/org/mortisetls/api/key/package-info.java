/** Keys and secrets, in forms that belong to no provider. */
@NullMarked
package org.mortisetls.api.key;

import org.jspecify.annotations.NullMarked;
