package org.mortisetls.core.trust;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.x509.Certificates;

/**
 * The SHA-256 digest of a SubjectPublicKeyInfo (RFC 7469 section 2.4).
 *
 * <pre>{@code
 * KeyPin pin = KeyPin.parse("sha256/47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=");
 * ChainVerifier verifier = ChainVerifier.builder(TrustRoots.system()).pins(List.of(pin)).build();
 * }</pre>
 */
public final class KeyPin {
  private static final String PREFIX = "sha256/";
  private static final int LENGTH = 32;

  private final byte[] digest;

  private KeyPin(byte[] digest) {
    this.digest = digest;
  }

  /** Returns the pin of a key. */
  public static KeyPin of(PublicKeyInfo key) {
    return new KeyPin(JdkHash.sha256(key.encoded()));
  }

  /** Returns the pin of a certificate's key. */
  public static KeyPin of(X509Certificate certificate) {
    try {
      return of(Certificates.publicKey(certificate));
    } catch (CryptoException e) {
      throw new IllegalArgumentException("the key does not parse: " + e.getMessage(), e);
    }
  }

  /**
   * Parses {@code sha256/BASE64}, or curl's {@code sha256//BASE64}.
   *
   * @throws IllegalArgumentException if the text has another form
   */
  public static KeyPin parse(String text) {
    String pin = text.strip();
    if (!pin.matches("sha256//?[A-Za-z0-9+/]{43}=")) {
      throw new IllegalArgumentException(
          "a pin is %s and %d bytes in base64, not \"%s\"".formatted(PREFIX, LENGTH, text));
    }
    return new KeyPin(Base64.getDecoder().decode(pin.substring(pin.length() - 44)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyPin that && Arrays.equals(digest, that.digest);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(digest);
  }

  /** Returns {@code sha256/BASE64}. */
  @Override
  public String toString() {
    return PREFIX + Base64.getEncoder().encodeToString(digest);
  }
}
