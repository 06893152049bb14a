/** RFC 9180 built from primitives, for providers whose library has no HPKE of its own. */
@NullMarked
package org.mortisetls.hpke.provider;

import org.jspecify.annotations.NullMarked;
