/** The interfaces that a crypto provider implements, and how providers are found and composed. */
@NullMarked
package org.mortisetls.api.crypto;

import org.jspecify.annotations.NullMarked;
