package org.mortisetls.core.internal.client;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;

/**
 * The client's side of the authentication seam: hello extensions, the secrets fed to the key
 * schedule, and the states from EncryptedExtensions to Finished.
 */
public interface ClientAuthenticationSeam extends ClientAddon {
  ClientAuthenticationSeam SIGNATURES = (handshake, name) -> new ClientAuthentication();

  ClientAuthentication start(Handshake handshake, ServerName name) throws TlsException;

  /** Checks, when a config is built, that the seam can work with it. */
  default void check(Settings settings, List<Identity> identities) {}

  /** Tells whether the seam can authenticate with an identity whose key does not sign. */
  default boolean canUse(Identity identity, CryptoProvider provider) {
    return false;
  }

  /** Returns a digest of any trust that the seam adds, for sessions to be tied to. */
  default byte[] policy() {
    return new byte[0];
  }

  /** Returns a verifier for configs that have none, if the seam holds keys that it trusts. */
  default Optional<PeerVerifier> ownVerifier() {
    return Optional.empty();
  }
}
