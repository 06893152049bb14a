/** {@code mortise client}. */
@NullMarked
package org.mortisetls.cli.client;

import org.jspecify.annotations.NullMarked;
