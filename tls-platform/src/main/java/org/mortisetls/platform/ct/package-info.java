/**
 * Certificate Transparency (RFC 6962). Start with {@link
 * org.mortisetls.platform.ct.CertificateTransparency}.
 */
@NullMarked
package org.mortisetls.platform.ct;

import org.jspecify.annotations.NullMarked;
