/**
 * All that an add-on module sees of the engine. Nothing here is API for applications.
 *
 * <p>There are two seams, each with a client's and a server's side. The engine asks, and the add-on
 * returns what it has decided. An add-on sends nothing, installs no key and changes nothing of the
 * engine's.
 *
 * <ul>
 *   <li>The hello seam decides which ClientHello travels and which one the handshake runs on:
 *       {@link ClientHelloSeam}, {@link ServerHelloSeam} and {@link TranscriptSignal}.
 *   <li>The authentication seam replaces CertificateVerify with other steps: {@link
 *       ClientAuthenticationSeam}, {@link ServerAuthenticationSeam}, {@link AuthenticationMethod}
 *       and {@link Step}.
 * </ul>
 *
 * <p>Both get the config as an {@link Environment}. The other types are the syntax of hellos and
 * their extensions, which the engine and the add-ons share.
 */
@NullMarked
package org.mortisetls.core.internal.spi;

import org.jspecify.annotations.NullMarked;
