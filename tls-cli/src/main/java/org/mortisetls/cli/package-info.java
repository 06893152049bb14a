/** The entry point, and the wording of failures. */
@NullMarked
package org.mortisetls.cli;

import org.jspecify.annotations.NullMarked;
