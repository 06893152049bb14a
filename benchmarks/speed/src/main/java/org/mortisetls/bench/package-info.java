/** The benchmarks, the program that runs them in order, and the report of their results. */
@NullMarked
package org.mortisetls.bench;

import org.jspecify.annotations.NullMarked;
