/** Deciding whether to believe a peer: names, roots, certificate paths, revocation and pins. */
@NullMarked
package org.mortisetls.core.trust;

import org.jspecify.annotations.NullMarked;
