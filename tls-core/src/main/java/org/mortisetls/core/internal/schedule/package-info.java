/** The TLS 1.3 key schedule (RFC 8446 section 7), a type for each stage, and the transcript. */
@NullMarked
package org.mortisetls.core.internal.schedule;

import org.jspecify.annotations.NullMarked;
