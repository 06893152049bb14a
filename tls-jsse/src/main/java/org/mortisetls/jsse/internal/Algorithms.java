package org.mortisetls.jsse.internal;

import java.security.AlgorithmConstraints;
import java.security.CryptoPrimitive;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;

/** Lists of what a handshake may use, most preferred first. Each goes by its JSSE name. */
record Algorithms(
    List<ProtocolVersion> versions,
    List<CipherSuite> suites,
    List<NamedGroup> groups,
    List<SignatureScheme> schemes) {
  private static final Set<CryptoPrimitive> AGREEMENT = Set.of(CryptoPrimitive.KEY_AGREEMENT);
  static final Set<CryptoPrimitive> SIGNATURE = Set.of(CryptoPrimitive.SIGNATURE);

  static Algorithms of(ClientConfig config) {
    return new Algorithms(
        config.versions(), config.cipherSuites(), config.groups(), config.signatureSchemes());
  }

  static Algorithms of(ServerConfig config) {
    return new Algorithms(
        config.versions(), config.cipherSuites(), config.groups(), config.signatureSchemes());
  }

  static String[] names(List<?> algorithms) {
    return algorithms.stream().map(Object::toString).toArray(String[]::new);
  }

  /** Picks what {@code names} lists, in its order, and passes over names that we lack. */
  static <T> List<T> named(@Nullable List<String> names, List<T> available, List<T> ifUnset) {
    if (names == null) {
      return ifUnset;
    }
    List<T> found = new ArrayList<>();
    for (String name : names) {
      for (T algorithm : available) {
        if (algorithm.toString().equalsIgnoreCase(name) && !found.contains(algorithm)) {
          found.add(algorithm);
        }
      }
    }
    return found;
  }

  /** Returns the name of the JCA signature, which is how managers know a scheme. */
  static String jcaName(SignatureScheme scheme) {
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

  /** Returns what key and trust managers call a kind of key. */
  static String keyType(KeyAlgorithm key) {
    if (key.curveOid().isPresent()) {
      return "EC";
    }
    if (key.equals(KeyAlgorithm.ED25519)) {
      return "EdDSA";
    }
    return key.toString().startsWith("ML-DSA") ? "ML-DSA" : key.toString();
  }

  Algorithms permittedBy(AlgorithmConstraints constraints) {
    return filter(
        name -> constraints.permits(AGREEMENT, name, null),
        name -> constraints.permits(SIGNATURE, name, null));
  }

  Algorithms filter(Predicate<String> permits, Predicate<String> permitsSignature) {
    return new Algorithms(
        filter(versions, permits),
        filter(suites, permits),
        filter(groups, permits),
        filter(schemes, permitsSignature).stream()
            .filter(scheme -> permitsSignature.test(jcaName(scheme)))
            .toList());
  }

  private static <T> List<T> filter(List<T> algorithms, Predicate<String> permits) {
    return algorithms.stream().filter(algorithm -> permits.test(algorithm.toString())).toList();
  }

  /** Gives a builder that holds {@code present} these lists instead. */
  void narrow(ConfigBuilder<?> builder, Algorithms present) {
    if (!versions.equals(present.versions)) {
      builder.versions(versions.toArray(ProtocolVersion[]::new));
    }
    if (!suites.equals(present.suites)) {
      builder.cipherSuites(suites.toArray(CipherSuite[]::new));
    }
    if (!groups.equals(present.groups)) {
      builder.groups(groups.toArray(NamedGroup[]::new));
    }
    if (!schemes.equals(present.schemes)) {
      builder.signatureSchemes(schemes.toArray(SignatureScheme[]::new));
    }
  }
}
