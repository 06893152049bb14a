/** Sessions and tickets in their stored forms, and pre-shared keys as a handshake uses them. */
@NullMarked
package org.mortisetls.core.internal.session;

import org.jspecify.annotations.NullMarked;
