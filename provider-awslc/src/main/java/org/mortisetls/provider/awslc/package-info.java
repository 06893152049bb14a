/** The crypto provider on AWS-LC. */
@NullMarked
package org.mortisetls.provider.awslc;

import org.jspecify.annotations.NullMarked;
