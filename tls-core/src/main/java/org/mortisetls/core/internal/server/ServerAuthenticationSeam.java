package org.mortisetls.core.internal.server;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ServerAddon;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.keys.Identity;

/**
 * The server's side of the authentication seam: hello extensions, the secrets fed to the key
 * schedule, and the states from ServerHello to Finished.
 */
public interface ServerAuthenticationSeam extends ServerAddon {
  ServerAuthenticationSeam SIGNATURES = SignatureAuthentication::authenticate;

  /** Runs a TLS 1.3 handshake that uses no pre-shared key, starting with the ServerHello. */
  State authenticate(ServerFlow flow) throws TlsException;

  /** Checks, when a config is built, that the seam can work with it. */
  default void check(Settings settings) {}

  /** Tells whether the seam can authenticate with an identity whose key does not sign. */
  default boolean canUse(Identity identity, CryptoProvider provider) {
    return false;
  }

  /** Returns how many bytes of protected records the hello announces beyond early data. */
  default long earlyRecordBudget(ClientHello hello) {
    return 0;
  }
}
