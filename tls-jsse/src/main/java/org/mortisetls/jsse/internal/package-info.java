/** The implementations of the {@code javax.net.ssl} types. */
@NullMarked
package org.mortisetls.jsse.internal;

import org.jspecify.annotations.NullMarked;
