package org.mortisetls.authkem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.internal.spi.ClientAuthenticationSeam;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.hpke.ReceiverKey;

/** A client's AuthKEM choices. */
record ClientSeam(
    AuthKemProfile profile,
    StoredKeys storedKeys,
    boolean earlyAuthentication,
    boolean writesUnconfirmed)
    implements ClientAuthenticationSeam {
  @Override
  public Offer start(Environment environment, ServerName name) {
    return new KemOffer(this, environment, name);
  }

  @Override
  public void check(Environment environment, List<Identity> identities) {
    profile.check(environment);
    if (!identities.isEmpty()
        && identities.stream().noneMatch(identity -> identity.key() instanceof ReceiverKey)) {
      throw new ConfigException(
          "a server that uses AuthKEM takes only KEM keys from its clients, so this client would be anonymous there: add a KEM identity, or leave AuthKEM off");
    }
    for (StoredKey key : storedKeys.byName().values()) {
      if (profile.schemeFor(key.publicKey().algorithm(), environment.provider()).isEmpty()) {
        throw new ConfigException(
            "the stored "
                + key.publicKey()
                + " of "
                + key.serverName()
                + " has no AuthKEM scheme on provider "
                + environment.provider());
      }
    }
  }

  @Override
  public Map<Integer, String> names() {
    return profile.names();
  }

  @Override
  public boolean canUse(Identity identity, CryptoProvider provider) {
    return profile.canUse(identity, provider) && AuthKem.isKemCredential(identity.credential());
  }

  @Override
  public byte[] policy() {
    return storedKeys.policyId().orElseThrow();
  }

  @Override
  public Optional<PeerVerifier> ownVerifier() {
    return storedKeys.byName().isEmpty() ? Optional.empty() : Optional.of(storedKeys);
  }
}
