/** {@code mortise demo}. */
@NullMarked
package org.mortisetls.cli.demo;

import org.jspecify.annotations.NullMarked;
