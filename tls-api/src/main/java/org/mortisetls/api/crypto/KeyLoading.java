package org.mortisetls.api.crypto;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.key.LoadedSigningKey;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.SigningKey;

/** Loads a private key for every scheme of a provider that it fits. */
final class KeyLoading {
  private KeyLoading() {}

  static SigningKey load(PrivateKeyInfo key, CryptoProvider provider) throws CryptoException {
    Map<SignatureScheme, LoadedSigningKey.Signer> signers = new LinkedHashMap<>();
    List<CryptoException> refusals = new ArrayList<>();
    for (SignatureScheme scheme :
        SignatureScheme.forKey(key.algorithm(), provider.signatureSchemes())) {
      try {
        signers.put(scheme, new Adapter(provider.signature(scheme).orElseThrow().signer(key)));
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

  private record Adapter(SignatureFunction.Signer signer) implements LoadedSigningKey.Signer {
    @Override
    public byte[] sign(byte[] message) throws CryptoException {
      return signer.sign(message);
    }

    @Override
    public boolean isFips() {
      return signer.isFips();
    }

    @Override
    public void wipe() {
      signer.wipe();
    }
  }
}
