/** The adapters to Bouncy Castle. */
@NullMarked
package org.mortisetls.provider.bc.internal;

import org.jspecify.annotations.NullMarked;
