/** Options that several subcommands share. */
@NullMarked
package org.mortisetls.cli.options;

import org.jspecify.annotations.NullMarked;
