/** {@code mortise server}. */
@NullMarked
package org.mortisetls.cli.server;

import org.jspecify.annotations.NullMarked;
