package org.mortisetls.core.internal.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;

/** The client's side of the authentication seam. It offers another method beside signatures. */
public interface ClientAuthenticationSeam extends ClientAddon {
  /** Decides what one connection offers. */
  Offer start(Environment environment, ServerName name);

  /** Throws a {@code ConfigException} if the add-on cannot work with the config being built. */
  void check(Environment environment, List<Identity> identities);

  /** Returns the names of the add-on's schemes and extensions, for traces and errors. */
  Map<Integer, String> names();

  /** Tells whether the add-on can authenticate with an identity whose key does not sign. */
  boolean canUse(Identity identity, CryptoProvider provider);

  /** Returns a digest of any trust that the add-on adds, for sessions to be tied to. */
  byte[] policy();

  /** Returns a verifier for configs that have none, if the add-on holds keys that it trusts. */
  Optional<PeerVerifier> ownVerifier();

  /** One connection's offer. The methods are in the order in which the engine calls them. */
  interface Offer {
    /** Offers signatures alone. */
    Offer NONE = new Offer() {};

    /** Returns the method that the server may choose. */
    default Optional<AuthenticationMethod> method() {
      return Optional.empty();
    }

    /** Tells whether the hello may offer pre-shared keys. */
    default boolean admitsPsks() {
      return true;
    }

    /** Edits the first hello, to which pre-shared keys will be added if {@code offersPsks}. */
    default ClientHello amend(ClientHello hello, boolean offersPsks) throws TlsException {
      return hello;
    }

    /** Returns the identity whose Certificate follows the first hello, under its first suite. */
    default Optional<Identity> earlyIdentity() {
      return Optional.empty();
    }

    /**
     * Returns the input of the Early Secret, for an early Certificate or an abbreviated handshake.
     */
    default Secret earlySecret(CipherSuite suite) {
      throw new IllegalStateException("the hello offers no abbreviated handshake");
    }

    /** Edits the hello that answers a HelloRetryRequest. */
    default ClientHello amendSecond(ClientHello hello) {
      return hello;
    }

    /** Returns the add-on's extensions that the ServerHello may carry. */
    default CodeList serverHelloTypes() {
      return CodeList.EMPTY;
    }

    /** Tells whether, by its ServerHello, the server proves a key that we already hold. */
    default Optional<Abbreviated> readServerHello(ServerHello hello) throws TlsException {
      return Optional.empty();
    }

    /** Forgets all secrets. Any thread may call it, when the handshake ends well or badly. */
    default void wipe() {}
  }

  /**
   * A handshake without the server's Certificate.
   *
   * @param server the credential that we hold, which {@code verifier} is to judge
   * @param earlyIdentity the identity of our early Certificate, if the server has read that
   * @param steps what follows EncryptedExtensions
   */
  record Abbreviated(
      Authentication name,
      Credential server,
      SignatureScheme scheme,
      PeerVerifier verifier,
      @Nullable Identity earlyIdentity,
      List<Step> steps) {}
}
