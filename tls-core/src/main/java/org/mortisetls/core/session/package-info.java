/** Resumption and pre-shared keys. */
@NullMarked
package org.mortisetls.core.session;

import org.jspecify.annotations.NullMarked;
