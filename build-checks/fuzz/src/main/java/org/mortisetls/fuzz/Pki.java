package org.mortisetls.fuzz;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.NamedParameterSpec;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;

/** Keys and certificates that are the same in every run. */
final class Pki {
  static final String NAME = "server.test";
  static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  static final CryptoProvider PROVIDER = CryptoProvider.find("bc");

  private static final Map<String, KeyPair> KEYS = new ConcurrentHashMap<>();

  /** Ed25519 signs without randomness, and its certificates are short. */
  static final TestCa ROOT =
      TestCa.selfSigned(KeyAlgorithm.ED25519)
          .key(keyPair(KeyAlgorithm.ED25519, "root"))
          .subject("CN=Root")
          .issueCa();

  static final TrustRoots ROOTS = TrustRoots.of(List.of(ROOT.certificate()));

  private Pki() {}

  static TestLeaf leaf(KeyAlgorithm kind, String name) {
    return draft(ROOT, kind, name).names(name).issue();
  }

  static CertificateDraft draft(TestCa issuer, KeyAlgorithm kind, String name) {
    return issuer.draft(kind).key(keyPair(kind, name)).subject("CN=" + name);
  }

  private static KeyPair keyPair(KeyAlgorithm kind, String owner) {
    return KEYS.computeIfAbsent(kind + owner, unused -> generate(kind, owner));
  }

  private static KeyPair generate(KeyAlgorithm kind, String owner) {
    SecureRandom random = new SeededRandom(owner.hashCode());
    try {
      boolean curve = kind.curveOid().isPresent();
      var generator = KeyPairGenerator.getInstance(curve ? "EC" : kind.toString(), TestKeys.BC);
      if (curve) {
        generator.initialize(new ECGenParameterSpec(kind.toString()), random);
      } else if (kind.equals(KeyAlgorithm.RSA)) {
        generator.initialize(2048, random);
      } else {
        generator.initialize(new NamedParameterSpec(kind.toString()), random);
      }
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
