/** This side's certificates and private keys, and the files that hold them. */
@NullMarked
package org.mortisetls.core.keys;

import org.jspecify.annotations.NullMarked;
