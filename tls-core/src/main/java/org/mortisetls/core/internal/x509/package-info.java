/** Reading certificates, building paths and checking revocation. Not API. */
@NullMarked
package org.mortisetls.core.internal.x509;

import org.jspecify.annotations.NullMarked;
