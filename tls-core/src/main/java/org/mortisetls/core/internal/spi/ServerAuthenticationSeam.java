package org.mortisetls.core.internal.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.ServerAddon;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.CertificateType;

/**
 * The server's side of the authentication seam. A TLS 1.3 handshake over records that has no
 * pre-shared key is abbreviated if the add-on says so. If not, it uses the add-on's method if an
 * identity suits that, and a signature otherwise.
 */
public interface ServerAuthenticationSeam extends ServerAddon {
  /** Throws a {@code ConfigException} if the add-on cannot work with the config being built. */
  void check(Environment environment);

  /** Returns the names of the add-on's schemes and extensions, for traces and errors. */
  Map<Integer, String> names();

  /** Tells whether the add-on can authenticate with an identity whose key does not sign. */
  boolean canUse(Identity identity, CryptoProvider provider);

  /** Returns the method for one connection. */
  AuthenticationMethod method(Environment environment);

  /**
   * Decides whether to prove a key that the client already holds.
   *
   * @param negotiated the suite, and whether there was a HelloRetryRequest
   * @param candidates our identities for the name that the client asked for
   */
  Optional<Abbreviated> abbreviate(
      Environment environment,
      ClientHello hello,
      ConnectionInfo negotiated,
      List<Identity> candidates,
      boolean requiresClientCertificate)
      throws TlsException;

  /** Returns how many bytes of protected records may follow the hello, beside any early data. */
  long earlyRecordBudget(ClientHello hello);

  /**
   * A handshake without our Certificate.
   *
   * @param challenge to the key of {@code identity}; its secret feeds the Early Secret
   * @param earlyCertificate the type of the client's Certificate that follows its hello, if we read
   *     that
   * @param serverHello the add-on's part of the ServerHello
   * @param steps what follows EncryptedExtensions
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Abbreviated(
      Authentication name,
      Identity identity,
      byte[] challenge,
      @Nullable CertificateType earlyCertificate,
      Extensions serverHello,
      List<Step> steps) {}
}
