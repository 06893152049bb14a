/** A bounded load test on loopback. See docs/load.md. */
@NullMarked
package org.mortisetls.load;

import org.jspecify.annotations.NullMarked;
