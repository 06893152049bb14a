package org.mortisetls.cli.keys;

import java.security.cert.X509Certificate;
import java.util.List;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.hpke.HpkePrivateKey;

/**
 * A new certificate with its key.
 *
 * @param chain the certificate and its intermediates, without the root unless it is the root
 * @param key the private key
 */
public record Issued(List<X509Certificate> chain, PrivateKeyInfo key) {
  /** Returns the identity, for AuthKEM if the key is a KEM key. */
  public Identity identity(CryptoProvider provider) throws CryptoException {
    Credential credential = Credential.ofChain(chain);
    return Identity.of(
        credential,
        AuthKem.isKemCredential(credential)
            ? HpkePrivateKey.of(key, provider)
            : provider.signingKey(key));
  }
}
