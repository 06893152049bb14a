package org.mortisetls.authkem;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.hpke.ReceiverKey;

/**
 * The schemes in use, and every code point that IANA has not assigned. Both sides need the same
 * values. Immutable. The defaults and the wire format follow the drafts, and may change with them.
 */
public final class AuthKemProfile {
  /** All nine schemes. Only 0xFE01 and message type 30 come from the drafts. */
  public static final AuthKemProfile DEFAULT =
      new AuthKemProfile(
          List.of(
              new KemScheme(KemId.ML_KEM_768, 0xfe61),
              new KemScheme(KemId.MLKEM768_X25519, 0xfe7a),
              new KemScheme(KemId.ML_KEM_1024, 0xfe62),
              new KemScheme(KemId.ML_KEM_512, 0xfe60),
              new KemScheme(KemId.X25519, 0xfe01),
              new KemScheme(KemId.P_256, 0xfe10),
              new KemScheme(KemId.P_384, 0xfe11),
              new KemScheme(KemId.P_521, 0xfe12),
              new KemScheme(KemId.X448, 0xfe21)),
          30,
          0xff60,
          0xff61);

  private static final int LAST_TYPE_OF_TLS = 25;

  private final List<KemScheme> schemes;
  private final MessageType encapsulation;
  private final int storedAuthKey;
  private final int earlyAuth;

  private AuthKemProfile(
      List<KemScheme> schemes, int messageType, int storedAuthKey, int earlyAuth) {
    List<SignatureScheme> all =
        Stream.concat(SignatureScheme.standard().stream(), schemes.stream().map(KemScheme::id))
            .toList();
    if (schemes.isEmpty() || Set.copyOf(all).size() != all.size()) {
      throw new ConfigException(
          "AuthKEM needs at least one scheme, each with a code point that no other scheme has");
    }
    if (messageType <= LAST_TYPE_OF_TLS || messageType >= MessageType.MESSAGE_HASH.code()) {
      throw new ConfigException(
          "message type " + messageType + " is not free for KEMEncapsulation");
    }
    if (storedAuthKey == earlyAuth
        || IntStream.of(storedAuthKey, earlyAuth)
            .anyMatch(
                type ->
                    type >>> 16 != 0
                        || ExtensionType.KNOWN.contains(type)
                        || CodeList.isGrease(type))) {
      throw new ConfigException(
          "extension types " + storedAuthKey + " and " + earlyAuth + " are not both free");
    }
    this.schemes = List.copyOf(schemes);
    this.encapsulation = new MessageType(messageType, "KEMEncapsulation");
    this.storedAuthKey = storedAuthKey;
    this.earlyAuth = earlyAuth;
  }

  /** Keeps only the schemes of these KEMs, most preferred first. */
  public AuthKemProfile withOnly(KemId... kems) {
    return with(Stream.of(kems).map(this::require).toList());
  }

  /** Gives a KEM's scheme another code point. */
  public AuthKemProfile withSchemeCode(KemId kem, int code) {
    KemScheme replaced = require(kem);
    return with(
        schemes.stream()
            .map(scheme -> scheme.equals(replaced) ? new KemScheme(kem, code) : scheme)
            .toList());
  }

  /** Gives the KEMEncapsulation message another type. */
  public AuthKemProfile withMessageType(int type) {
    return new AuthKemProfile(schemes, type, storedAuthKey, earlyAuth);
  }

  /** Gives the stored_auth_key and early_auth extensions other types. */
  public AuthKemProfile withExtensionTypes(int storedAuthKey, int earlyAuth) {
    return new AuthKemProfile(schemes, encapsulation.code(), storedAuthKey, earlyAuth);
  }

  /** Returns the schemes as they appear in signature_algorithms. */
  public List<SignatureScheme> schemes() {
    return schemes.stream().map(KemScheme::id).toList();
  }

  private AuthKemProfile with(List<KemScheme> replacement) {
    return new AuthKemProfile(replacement, encapsulation.code(), storedAuthKey, earlyAuth);
  }

  private KemScheme require(KemId kem) {
    return schemes.stream()
        .filter(scheme -> scheme.kem().equals(kem))
        .findFirst()
        .orElseThrow(() -> new ConfigException("the AuthKEM profile has no scheme for " + kem));
  }

  /** Returns the schemes that {@code provider} can compute. */
  List<KemScheme> schemesOn(CryptoProvider provider) {
    return schemes.stream().filter(scheme -> scheme.isOfferedBy(provider)).toList();
  }

  Optional<KemScheme> schemeFor(KeyAlgorithm key, CryptoProvider provider) {
    return schemes.stream()
        .filter(scheme -> scheme.kem().keyAlgorithm().equals(key) && scheme.isOfferedBy(provider))
        .findFirst();
  }

  /** Returns the scheme that a peer infers from a Certificate, if that is AuthKEM. */
  Optional<KemScheme> schemeFor(Credential credential, CryptoProvider provider) {
    return KemScheme.kemOf(credential).flatMap(kem -> schemeFor(kem.keyAlgorithm(), provider));
  }

  void check(Environment environment) {
    if (environment.suites().isEmpty()) {
      throw new ConfigException("AuthKEM needs TLS 1.3");
    }
    if (schemesOn(environment.provider()).isEmpty()) {
      throw new ConfigException(
          "provider " + environment.provider() + " has HPKE for none of " + schemes());
    }
  }

  /**
   * A raw key on a NIST curve is taken for ECDSA in a Certificate, but can serve as a stored key.
   */
  boolean canUse(Identity identity, CryptoProvider provider) {
    Credential credential = identity.credential();
    return identity.key() instanceof ReceiverKey key
        && schemeFor(key.algorithm(), provider).isPresent()
        && KemScheme.useOf(key.publicKey().kem()).allowedBy(credential)
        && (credential.chain().isEmpty() || KemScheme.kemOf(credential).isPresent());
  }

  MessageType encapsulation() {
    return encapsulation;
  }

  int storedAuthKey() {
    return storedAuthKey;
  }

  int earlyAuth() {
    return earlyAuth;
  }

  Map<Integer, String> names() {
    Map<Integer, String> names =
        new HashMap<>(Map.of(storedAuthKey, "stored_auth_key", earlyAuth, "early_auth"));
    schemes().forEach(scheme -> names.put(scheme.code(), scheme.name()));
    return Map.copyOf(names);
  }
}
