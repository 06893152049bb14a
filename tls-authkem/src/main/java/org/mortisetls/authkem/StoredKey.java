package org.mortisetls.authkem;

import static java.util.Objects.requireNonNull;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;

/**
 * A server's KEM key that a client holds beforehand. The server shows no chain in an abbreviated
 * handshake, so the key is trusted for one name and until one moment. Immutable.
 */
public final class StoredKey {
  private final ServerName serverName;
  private final Credential credential;
  private final Instant expiry;

  private StoredKey(ServerName serverName, Credential credential, Instant expiry) {
    this.serverName = serverName;
    this.credential = credential;
    this.expiry = expiry;
  }

  /**
   * Stores a bare key.
   *
   * @throws ConfigException if it is no KEM key
   */
  public static StoredKey of(String serverName, PublicKeyInfo key, Instant expiry) {
    if (KemId.forKey(key.algorithm()).isEmpty()) {
      throw new ConfigException("the " + key + " is not a KEM key");
    }
    return new StoredKey(
        ServerName.of(serverName), Credential.ofRawKey(key), requireNonNull(expiry));
  }

  /**
   * Stores a certificate's key, until the certificate expires. Only its name and key usage are
   * checked here.
   *
   * @throws ConfigException if the certificate is not for a KEM key, or not for that name
   */
  public static StoredKey of(String serverName, X509Certificate certificate) {
    return of(serverName, List.of(certificate));
  }

  /** The same for a chain, leaf first, whose intermediates the config's verifier may need. */
  public static StoredKey of(String serverName, List<X509Certificate> chain) {
    ServerName name = ServerName.of(serverName);
    Credential credential = Credential.ofChain(chain);
    X509Certificate certificate = chain.get(0);
    if (KemScheme.kemOf(credential)
        .filter(kem -> KemScheme.useOf(kem).allowedBy(credential))
        .isEmpty()) {
      throw new ConfigException(
          "the certificate's " + credential.publicKey() + " is not for use with a KEM");
    }
    if (!name.matches(certificate)) {
      throw new ConfigException(
          "the certificate is not for "
              + name
              + "; store its bare public key to use it all the same");
    }
    return new StoredKey(name, credential, certificate.getNotAfter().toInstant());
  }

  /** Returns the name that the key is trusted for. */
  public ServerName serverName() {
    return serverName;
  }

  /** Returns the key. */
  public PublicKeyInfo publicKey() {
    return credential.publicKey();
  }

  /** Returns the last moment at which the key is trusted. */
  public Instant expiry() {
    return expiry;
  }

  Credential credential() {
    return credential;
  }
}
