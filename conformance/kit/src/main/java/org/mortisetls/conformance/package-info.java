/** Tests a crypto provider. Extend {@link org.mortisetls.conformance.ProviderKit}. */
@NullMarked
package org.mortisetls.conformance;

import org.jspecify.annotations.NullMarked;
