/** What the packages of this module share. */
@NullMarked
package org.mortisetls.platform.internal;

import org.jspecify.annotations.NullMarked;
