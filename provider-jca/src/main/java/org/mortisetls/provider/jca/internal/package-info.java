/** The adapters to the JCA, shared with the providers that borrow from the JDK. Not API. */
@NullMarked
package org.mortisetls.provider.jca.internal;

import org.jspecify.annotations.NullMarked;
