/** What a QUIC stack exchanges with TLS (RFC 9001): levels, events and packet keys. */
@NullMarked
package org.mortisetls.core.quic;

import org.jspecify.annotations.NullMarked;
