/** Encrypted Client Hello (RFC 9849). Start with {@link org.mortisetls.ech.Ech}. */
@NullMarked
package org.mortisetls.ech;

import org.jspecify.annotations.NullMarked;
