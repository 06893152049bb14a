/** TLS 1.2 (RFC 5246), for ECDHE with AEAD suites and without renegotiation. */
@NullMarked
package org.mortisetls.core.internal.tls12;

import org.jspecify.annotations.NullMarked;
