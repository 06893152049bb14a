/** Starts outside programs for tests, waits for them within bounds, and ends them. */
@NullMarked
package org.mortisetls.interop.harness;

import org.jspecify.annotations.NullMarked;
