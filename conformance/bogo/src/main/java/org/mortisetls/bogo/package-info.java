/** The shim through which BoringSSL's protocol test runner drives Mortise's public API. */
@NullMarked
package org.mortisetls.bogo;

import org.jspecify.annotations.NullMarked;
