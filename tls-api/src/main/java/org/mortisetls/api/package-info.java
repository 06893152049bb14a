/** Algorithm ids. They are open value types: a provider may define more. */
@NullMarked
package org.mortisetls.api;

import org.jspecify.annotations.NullMarked;
