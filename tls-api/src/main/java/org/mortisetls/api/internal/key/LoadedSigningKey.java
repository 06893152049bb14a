package org.mortisetls.api.internal.key;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.SigningKey;

/** A key that signs on the calling thread, with a signer for each scheme that it fits. */
public final class LoadedSigningKey implements SigningKey {
  /** Has the shape of {@code SignatureFunction.Signer}, whose package depends on this one. */
  public interface Signer {
    byte[] sign(byte[] message) throws CryptoException;

    default boolean isFips() {
      return false;
    }

    default void wipe() {}
  }

  private final KeyAlgorithm algorithm;
  private final Map<SignatureScheme, Signer> signers;
  private final List<SignatureScheme> schemes;

  /** Takes ownership of {@code signers}, whose iteration order is the order of preference. */
  public LoadedSigningKey(KeyAlgorithm algorithm, Map<SignatureScheme, Signer> signers) {
    this.algorithm = algorithm;
    this.signers = signers;
    schemes = List.copyOf(signers.keySet());
  }

  @Override
  public KeyAlgorithm algorithm() {
    return algorithm;
  }

  @Override
  public List<SignatureScheme> schemes() {
    return schemes;
  }

  @Override
  public CompletionStage<byte[]> sign(SignatureScheme scheme, byte[] message) {
    try {
      Signer signer = signers.get(scheme);
      if (signer == null) {
        throw new CryptoException("this " + algorithm + " key cannot sign with " + scheme);
      }
      return completedFuture(signer.sign(message));
    } catch (CryptoException refusal) {
      return CompletableFuture.failedFuture(refusal);
    }
  }

  @Override
  public boolean isFips(SignatureScheme scheme) {
    Signer signer = signers.get(scheme);
    return signer != null && signer.isFips();
  }

  @Override
  public void wipe() {
    signers.values().forEach(Signer::wipe);
  }

  @Override
  public String toString() {
    return algorithm + " signing key";
  }
}
