/** Framing and protection of records (RFC 8446 section 5), in the caller's buffers. */
@NullMarked
package org.mortisetls.core.internal.record;

import org.jspecify.annotations.NullMarked;
