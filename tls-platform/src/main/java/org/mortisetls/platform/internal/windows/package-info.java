/** The binding to Windows's chain engine. */
@NullMarked
package org.mortisetls.platform.internal.windows;

import org.jspecify.annotations.NullMarked;
