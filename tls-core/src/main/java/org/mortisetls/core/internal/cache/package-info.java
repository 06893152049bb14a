/** What the session caches in memory have in common. */
@NullMarked
package org.mortisetls.core.internal.cache;

import org.jspecify.annotations.NullMarked;
