package org.mortisetls.provider.bc.internal;

import java.security.SecureRandom;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.agreement.ECDHRawAgreement;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;

/** ECDH on a NIST curve. */
record BcEcdh(Curve curve) implements DiffieHellman {
  @Override
  public String library() {
    return BcFactory.LIBRARY;
  }

  @Override
  public Key generate(SecureRandom random) {
    AsymmetricCipherKeyPair pair = NistKeys.generate(curve, random);
    return new Pair(
        (ECPrivateKeyParameters) pair.getPrivate(), (ECPublicKeyParameters) pair.getPublic());
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    ECPrivateKeyParameters key = NistKeys.privateKey(curve, privateKey);
    return new Pair(key, NistKeys.publicHalf(key));
  }

  private final class Pair implements Key {
    private final ECPrivateKeyParameters key;
    private final byte[] publicKey;

    Pair(ECPrivateKeyParameters key, ECPublicKeyParameters publicHalf) {
      this.key = key;
      publicKey = publicHalf.getQ().getEncoded(false);
    }

    @Override
    public byte[] publicKey() {
      return publicKey.clone();
    }

    @Override
    public Secret agree(byte[] peerKey) throws CryptoException {
      ECDHRawAgreement agreement = new ECDHRawAgreement();
      agreement.init(key);
      byte[] secret = new byte[curve.scalarLength()];
      agreement.calculateAgreement(NistKeys.publicKey(curve, peerKey), secret, 0);
      return Secret.wrap(secret);
    }
  }
}
