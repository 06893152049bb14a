/** Mortise behind {@code javax.net.ssl}: as a security provider, or as a context for a config. */
@NullMarked
package org.mortisetls.jsse;

import org.jspecify.annotations.NullMarked;
