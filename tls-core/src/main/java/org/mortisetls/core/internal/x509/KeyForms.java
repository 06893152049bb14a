package org.mortisetls.core.internal.x509;

import java.util.Map;
import java.util.regex.Pattern;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;

/** Names what is unusual about an elliptic-curve key, so that its refusal gives the true cause. */
public final class KeyForms {
  /** RFC 5639 section 4.1, RFC 5480 section 2.1.1.1, SEC 2 and RFC 8998. */
  private static final Map<String, String> CURVES =
      Map.of(
          "1.3.36.3.3.2.8.1.1.7", "brainpoolP256r1",
          "1.3.36.3.3.2.8.1.1.11", "brainpoolP384r1",
          "1.3.36.3.3.2.8.1.1.13", "brainpoolP512r1",
          "1.2.840.10045.3.1.1", "P-192",
          "1.3.132.0.33", "P-224",
          "1.3.132.0.10", "secp256k1",
          "1.2.156.10197.1.301", "SM2");

  private static final Pattern OID = Pattern.compile("\\d+(\\.\\d+){3,}");

  private KeyForms() {}

  /** RFC 5480 section 2.1.1 forbids explicit parameters, and RFC 8422 section 5.1.2 compression. */
  public static void requireUsual(PublicKeyInfo key) throws CryptoException {
    if (!key.algorithm().oid().equals(KeyAlgorithm.P_256.oid())) {
      return;
    }
    if (key.algorithm().curveOid().isEmpty()) {
      throw new CryptoException("an EC key with explicit curve parameters is not supported");
    }
    byte[] point = key.keyBytes();
    if (point.length > 0 && (point[0] == 2 || point[0] == 3)) {
      throw new CryptoException("an EC key with a compressed point is not supported");
    }
  }

  /** Returns a provider's refusal, with names for the curves that it knows only by number. */
  static String withCurveNames(CryptoException refusal) {
    return OID.matcher(Printable.text(String.valueOf(refusal.getMessage())))
        .replaceAll(oid -> CURVES.getOrDefault(oid.group(), oid.group()));
  }
}
