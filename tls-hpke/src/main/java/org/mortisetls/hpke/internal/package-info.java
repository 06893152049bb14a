/** RFC 9180 from primitives, in the parts that Mortise's own providers combine. */
@NullMarked
package org.mortisetls.hpke.internal;

import org.jspecify.annotations.NullMarked;
