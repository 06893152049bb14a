/** What the Mortise providers share: sizes, key encodings and input checks. Not API. */
@NullMarked
package org.mortisetls.api.internal.algorithm;

import org.jspecify.annotations.NullMarked;
