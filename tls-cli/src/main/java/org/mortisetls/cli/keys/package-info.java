/** {@code mortise cert}, {@code mortise ech} and {@code mortise hpke}. */
@NullMarked
package org.mortisetls.cli.keys;

import org.jspecify.annotations.NullMarked;
