/** The algorithms. Each checks its lengths before it calls AWS-LC. */
@NullMarked
package org.mortisetls.provider.awslc.internal;

import org.jspecify.annotations.NullMarked;
