/** Turning the bytes of a key or certificate file into its items. Not API. */
@NullMarked
package org.mortisetls.core.internal.files;

import org.jspecify.annotations.NullMarked;
