/** Help for those who write a provider. Applications have no need of it. */
@NullMarked
package org.mortisetls.api.provider;

import org.jspecify.annotations.NullMarked;
