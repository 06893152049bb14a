/**
 * ALPN for Jetty, whose own processors take only the JDK's engine. Only Jetty loads the processors.
 * The agent copies them and {@code AfterHandshake} into Jetty's class loader by name, so those
 * three have no nested classes, and use only public members of the rest of Mortise.
 */
@NullMarked
package org.mortisetls.jsse.internal.jetty;

import org.jspecify.annotations.NullMarked;
