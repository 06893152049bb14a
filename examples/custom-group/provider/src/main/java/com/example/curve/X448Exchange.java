package com.example.curve;

import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import javax.crypto.KeyAgreement;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** The group x448 of RFC 8446 section 4.2.7, computed by the JDK. */
final class X448Exchange implements KeyExchange {
  private static final NamedGroup GROUP = NamedGroup.of(0x001e, "x448");
  private static final int SHARE_LENGTH = 56;

  @Override
  public NamedGroup group() {
    return GROUP;
  }

  @Override
  public String library() {
    return "JDK";
  }

  @Override
  public KeyShare offer(SecureRandom random) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("X448");
      generator.initialize(NamedParameterSpec.X448, random);
      KeyPair pair = generator.generateKeyPair();
      return new Share(pair, PublicKeyInfo.parse(pair.getPublic().getEncoded()));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("the JDK has no X448", e);
    }
  }

  @Override
  public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
    KeyShare own = offer(random);
    return new Encapsulation(own.publicShare(), own.complete(peerShare));
  }

  private record Share(KeyPair pair, PublicKeyInfo publicKey) implements KeyShare {
    @Override
    public byte[] publicShare() {
      return publicKey.keyBytes();
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      if (peerShare.length != SHARE_LENGTH) {
        throw new CryptoException("an x448 share is 56 bytes, not " + peerShare.length);
      }
      var peer = new X509EncodedKeySpec(PublicKeyInfo.of(KeyAlgorithm.X448, peerShare).encoded());
      try {
        KeyAgreement agreement = KeyAgreement.getInstance("X448");
        agreement.init(pair.getPrivate());
        agreement.doPhase(KeyFactory.getInstance("X448").generatePublic(peer), true);
        return Secret.wrap(agreement.generateSecret());
      } catch (InvalidKeyException e) {
        // The peer's fault is a CryptoException. The provider's own is unchecked.
        throw new CryptoException("the x448 share is of low order", e);
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("the JDK has no X448", e);
      }
    }
  }
}
