/** The client: its hello, and its steps under TLS 1.3 and TLS 1.2. */
@NullMarked
package org.mortisetls.core.internal.client;

import org.jspecify.annotations.NullMarked;
