package org.mortisetls.interop;

import static org.mortisetls.api.CipherSuite.TLS_AES_128_GCM_SHA256;
import static org.mortisetls.api.CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256;
import static org.mortisetls.api.CipherSuite.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256;
import static org.mortisetls.api.NamedGroup.SECP256R1;
import static org.mortisetls.api.NamedGroup.X25519;
import static org.mortisetls.api.SignatureScheme.ECDSA_SECP256R1_SHA256;
import static org.mortisetls.api.SignatureScheme.RSA_PSS_RSAE_SHA256;

import java.util.List;
import java.util.stream.Stream;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.core.ConfigBuilder;

/** The algorithms of one handshake. */
record Choice(CipherSuite suite, NamedGroup group, SignatureScheme scheme) {
  /** Every suite, group and scheme, each in every version that has it. */
  static Stream<Choice> all() {
    return Stream.concat(
            CipherSuite.standard().stream().map(Choice::of),
            Stream.of(ProtocolVersion.values()).flatMap(Choice::groupsAndSchemes))
        .distinct();
  }

  private static Stream<Choice> groupsAndSchemes(ProtocolVersion version) {
    return Stream.concat(
        NamedGroup.standard().stream()
            .filter(group -> group.usableIn(version))
            .map(
                group ->
                    new Choice(suiteFor(version, RSA_PSS_RSAE_SHA256), group, RSA_PSS_RSAE_SHA256)),
        SignatureScheme.standard().stream()
            .filter(scheme -> scheme.usableIn(version))
            .map(scheme -> new Choice(suiteFor(version, scheme), groupFor(scheme), scheme)));
  }

  private static Choice of(CipherSuite suite) {
    return new Choice(
        suite,
        SECP256R1,
        suite.serverKey() == CipherSuite.ServerKey.RSA
            ? RSA_PSS_RSAE_SHA256
            : ECDSA_SECP256R1_SHA256);
  }

  private static CipherSuite suiteFor(ProtocolVersion version, SignatureScheme scheme) {
    if (version == ProtocolVersion.TLS_1_3) {
      return TLS_AES_128_GCM_SHA256;
    }
    return scheme.name().startsWith("rsa")
        ? TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256
        : TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256;
  }

  /** In TLS 1.2 a certificate's curve must be among the groups (RFC 8422 section 5.3). */
  private static NamedGroup groupFor(SignatureScheme scheme) {
    return NamedGroup.standard().stream()
        .filter(group -> scheme.name().contains(group.name()))
        .findFirst()
        .orElse(X25519);
  }

  boolean usesKey(KeyAlgorithm... algorithms) {
    return List.of(algorithms).contains(scheme.keyAlgorithm());
  }

  boolean usesMlDsa() {
    return usesKey(KeyAlgorithm.ML_DSA_44, KeyAlgorithm.ML_DSA_65, KeyAlgorithm.ML_DSA_87);
  }

  boolean isHybrid() {
    return !group.usableIn(ProtocolVersion.TLS_1_2);
  }

  <B extends ConfigBuilder<B>> B only(B builder) {
    // The test CA signs with ECDSA, whatever the leaf's key is.
    return builder
        .cipherSuites(suite)
        .groups(group)
        .signatureSchemes(scheme)
        .certificateSchemes(SignatureScheme.standard().toArray(SignatureScheme[]::new));
  }

  @Override
  public String toString() {
    return suite + " " + group + " " + scheme;
  }
}
