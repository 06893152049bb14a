/** Tells people what a handshake did: traces, explanations of alerts, and events. */
@NullMarked
package org.mortisetls.core.internal.trace;

import org.jspecify.annotations.NullMarked;
