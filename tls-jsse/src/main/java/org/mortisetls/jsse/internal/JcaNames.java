package org.mortisetls.jsse.internal;

import java.util.Locale;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;

/** What managers and algorithm constraints call signatures and keys. */
final class JcaNames {
  private JcaNames() {}

  static String signature(SignatureScheme scheme) {
    String name = scheme.name();
    String hash = name.substring(name.lastIndexOf('_') + 1).toUpperCase(Locale.ROOT);
    if (name.startsWith("ecdsa_")) {
      return hash + "withECDSA";
    }
    if (name.startsWith("rsa_")) {
      return name.startsWith("rsa_pss_") ? "RSASSA-PSS" : hash + "withRSA";
    }
    return scheme.keyAlgorithm().toString();
  }

  /** Returns the kind of TLS 1.2 suite that a server with this key can use. */
  static CipherSuite.ServerKey serverKey(KeyAlgorithm key) {
    return keyType(key).startsWith("RSA") ? CipherSuite.ServerKey.RSA : CipherSuite.ServerKey.ECDSA;
  }

  static String keyType(KeyAlgorithm key) {
    if (key.curveOid().isPresent()) {
      return "EC";
    }
    if (key.equals(KeyAlgorithm.ED25519)) {
      return "EdDSA";
    }
    return key.toString().startsWith("ML-DSA") ? "ML-DSA" : key.toString();
  }
}
