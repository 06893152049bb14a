/** Just enough DER for keys and certificates, shared by the Mortise modules. Not API. */
@NullMarked
package org.mortisetls.api.internal;

import org.jspecify.annotations.NullMarked;
