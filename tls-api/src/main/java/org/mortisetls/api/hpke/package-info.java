/** The ids and the contexts of HPKE (RFC 9180), as providers and applications share them. */
@NullMarked
package org.mortisetls.api.hpke;

import org.jspecify.annotations.NullMarked;
