/** Why a connection failed, whose fault that is, and which alert says so. */
@NullMarked
package org.mortisetls.api.error;

import org.jspecify.annotations.NullMarked;
