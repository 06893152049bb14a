/**
 * Handshakes authenticated by KEM keys, after draft-celi-wiggers-tls-authkem-05 and
 * draft-wiggers-tls-authkem-psk-03. Start with {@link org.mortisetls.authkem.AuthKem}.
 */
@NullMarked
package org.mortisetls.authkem;

import org.jspecify.annotations.NullMarked;
