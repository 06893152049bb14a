/** The server: its negotiation, its TLS 1.3 states, and the two seams where add-ons join. */
@NullMarked
package org.mortisetls.core.internal.server;

import org.jspecify.annotations.NullMarked;
