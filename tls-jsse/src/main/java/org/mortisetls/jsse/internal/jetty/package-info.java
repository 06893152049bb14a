/** ALPN for Jetty, whose own processors take only the JDK's engine. Only Jetty loads these. */
@NullMarked
package org.mortisetls.jsse.internal.jetty;

import org.jspecify.annotations.NullMarked;
