/** The Java agent that makes Mortise the JVM's TLS. Nothing here is API. */
@NullMarked
package org.mortisetls.agent;

import org.jspecify.annotations.NullMarked;
