package org.mortisetls.core.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PrivateKeyHandle;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;

/** Loads a key that signs, and proves it with a signature that the leaf's key verifies. */
record SigningKeyLoader(CryptoProvider provider) implements KeyLoader {
  @Override
  public Optional<PrivateKeyHandle> load(Credential credential, PrivateKeyInfo info)
      throws CryptoException {
    if (KemId.forKey(info.algorithm()).isPresent()
        && SignatureScheme.forKey(info.algorithm(), SignatureScheme.standard()).isEmpty()) {
      throw new CryptoException(
          "it is a KEM key, which never signs; load it with the add-on that authenticates by KEM");
    }
    SigningKey key = provider.signingKey(info);
    SignatureScheme scheme = key.schemes().get(0);
    byte[] probe = "Mortise checks that a key pair matches".getBytes(US_ASCII);
    byte[] signature;
    try {
      signature = key.sign(scheme, probe).toCompletableFuture().join();
    } catch (CompletionException e) {
      throw new CryptoException("it fails to sign: " + e.getCause(), e);
    }
    if (!provider
        .signature(scheme)
        .orElseThrow()
        .verify(credential.publicKey(), probe, signature)) {
      return Optional.empty();
    }
    if (!KeyUse.DIGITAL_SIGNATURE.allowedBy(credential)) {
      throw new CryptoException("the key usage of its certificate lacks digitalSignature");
    }
    return Optional.of(key);
  }
}
