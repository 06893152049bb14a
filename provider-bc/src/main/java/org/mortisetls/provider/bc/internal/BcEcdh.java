package org.mortisetls.provider.bc.internal;

import java.security.SecureRandom;
import org.bouncycastle.crypto.agreement.ECDHRawAgreement;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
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
    return new Pair(NistKeys.generate(curve, random));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return new Pair(NistKeys.privateKey(curve, privateKey));
  }

  private final class Pair implements Key {
    private final ECPrivateKeyParameters key;
    private final byte[] publicKey;

    Pair(ECPrivateKeyParameters key) {
      this.key = key;
      publicKey = NistKeys.publicHalf(key).getQ().getEncoded(false);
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
