package org.mortisetls.bench;

import java.nio.ByteBuffer;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.key.Secret;

/** Copies where AES-GCM would encrypt, so that what is left to measure is the engine's. */
final class NoCipher implements Aead, AeadKey {
  @Override
  public AeadAlgorithm algorithm() {
    return Engines.SUITE.aead();
  }

  @Override
  public String library() {
    return "none";
  }

  @Override
  public AeadKey key(Secret key) {
    return this;
  }

  @Override
  public void seal(
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int length,
      ByteBuffer out,
      int outOffset) {
    out.put(outOffset, in, inOffset, length);
  }

  @Override
  public void open(
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int length,
      ByteBuffer out,
      int outOffset) {
    out.put(outOffset, in, inOffset, length - algorithm().tagLength());
  }
}
