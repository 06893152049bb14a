package org.mortisetls.api.crypto;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.SigningKey;

/** A key that signs on the calling thread, with a signer for each scheme that it fits. */
final class LoadedSigningKey implements SigningKey {
  private final KeyAlgorithm algorithm;
  private final Map<SignatureScheme, SignatureFunction.Signer> signers;
  private final List<SignatureScheme> schemes;

  LoadedSigningKey(KeyAlgorithm algorithm, Map<SignatureScheme, SignatureFunction.Signer> signers) {
    this.algorithm = algorithm;
    this.signers = signers;
    schemes = List.copyOf(signers.keySet());
  }

  static SigningKey load(PrivateKeyInfo key, CryptoProvider provider) throws CryptoException {
    Map<SignatureScheme, SignatureFunction.Signer> signers = new LinkedHashMap<>();
    List<CryptoException> refusals = new ArrayList<>();
    for (SignatureScheme scheme :
        SignatureScheme.forKey(key.algorithm(), provider.signatureSchemes())) {
      try {
        signers.put(scheme, provider.signature(scheme).orElseThrow().signer(key));
      } catch (CryptoException unfit) {
        refusals.add(unfit);
      }
    }
    if (!signers.isEmpty()) {
      return new LoadedSigningKey(key.algorithm(), signers);
    }
    if (!refusals.isEmpty()) {
      throw refusals.get(0);
    }
    throw new CryptoException(
        "the provider " + provider + " cannot sign with " + key.algorithm() + " keys");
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
      SignatureFunction.Signer signer = signers.get(scheme);
      if (signer == null) {
        throw new CryptoException("this " + algorithm + " key cannot sign with " + scheme);
      }
      return completedFuture(signer.sign(message));
    } catch (CryptoException refusal) {
      return CompletableFuture.failedFuture(refusal);
    }
  }

  @Override
  public String toString() {
    return algorithm + " signing key";
  }
}
