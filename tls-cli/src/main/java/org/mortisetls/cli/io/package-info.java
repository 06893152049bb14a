/** The command's standard streams, and the files that it reads and writes. */
@NullMarked
package org.mortisetls.cli.io;

import org.jspecify.annotations.NullMarked;
