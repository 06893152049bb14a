/**
 * The operating system's verdict on certificates. Start with {@link
 * org.mortisetls.platform.PlatformVerifier}.
 */
@NullMarked
package org.mortisetls.platform;

import org.jspecify.annotations.NullMarked;
