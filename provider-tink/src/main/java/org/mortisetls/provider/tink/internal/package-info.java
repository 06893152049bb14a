/** The adapters to Tink. Only {@code TinkInternals} touches what Tink does not promise to keep. */
@NullMarked
package org.mortisetls.provider.tink.internal;

import org.jspecify.annotations.NullMarked;
