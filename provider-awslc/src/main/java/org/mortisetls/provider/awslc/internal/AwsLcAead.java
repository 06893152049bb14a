package org.mortisetls.provider.awslc.internal;

import java.util.Optional;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.key.Secret;

/** AES-GCM or ChaCha20-Poly1305. */
final class AwsLcAead implements Aead {
  private final AeadAlgorithm algorithm;
  private final long method;
  private final long tls12Method;
  private final long tls13Method;

  AwsLcAead(AeadAlgorithm algorithm, String function) {
    this.algorithm = algorithm;
    method = Build.constant(function);
    // The module approves of sealing with GCM only where it sees for itself that nonces count up.
    tls12Method = isFips() ? Build.constant(function + "_tls12") : method;
    tls13Method = isFips() ? Build.constant(function + "_tls13") : method;
  }

  @Override
  public AeadAlgorithm algorithm() {
    return algorithm;
  }

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public boolean isFips() {
    return Build.IS_FIPS && isAes();
  }

  private boolean isAes() {
    return !algorithm.equals(AeadAlgorithm.CHACHA20_POLY1305);
  }

  @Override
  public AeadKey key(Secret key) {
    return new AwsLcAeadKey(algorithm, method, checked(key));
  }

  @Override
  public AeadKey recordKey(Secret key, ProtocolVersion version) {
    return new AwsLcAeadKey(
        algorithm, version == ProtocolVersion.TLS_1_2 ? tls12Method : tls13Method, checked(key));
  }

  @Override
  public Optional<HeaderMask> headerMask(Secret key) {
    return Optional.of(
        isAes()
            ? new HeaderMasks.Aes(checked(key))
            : new HeaderMasks.ChaCha20(checked(key).copy()));
  }

  private Secret checked(Secret key) {
    if (key.length() != algorithm.keyLength()) {
      throw new IllegalArgumentException(
          "the %s key must be %d bytes, not %d"
              .formatted(algorithm, algorithm.keyLength(), key.length()));
    }
    return key;
  }
}
