/** Loads AWS-LC, calls its functions, and owns the objects that it allocates. */
@NullMarked
package org.mortisetls.provider.awslc.internal.ffi;

import org.jspecify.annotations.NullMarked;
