/** Certificate compression with Brotli. Start with {@link org.mortisetls.brotli.Brotli}. */
@NullMarked
package org.mortisetls.brotli;

import org.jspecify.annotations.NullMarked;
